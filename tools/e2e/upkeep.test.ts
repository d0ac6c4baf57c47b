import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { accepts, createSite, has, isRunning, kill, quote, start, succeed, until, web, worker } from '../kit/index.ts';

async function failedChecks(site, ...flags) {
  const { code, stdout } = await site.run('doctor', '--json', ...flags);
  const { ok, checks } = JSON.parse(stdout);
  const failed = checks.filter((check) => !check.ok);
  expect([ok, code]).toEqual(failed.length === 0 ? [true, 0] : [false, 1]);
  return Object.fromEntries(failed.map(({ name, detail }) => [name, detail]));
}

test('doctor passes with and without the daemon of this config, and names what is wrong', async () => {
  const site = await createSite();
  expect(await failedChecks(site, '--release-path', site.release('v1'))).toEqual({});
  const other = createServer();
  await once(other.listen(site.port, '127.0.0.1'), 'listening');
  onTestFinished(() => void other.close());
  expect(await failedChecks(site)).toEqual({ 'proxy port': expect.stringContaining('already in use') });
  await once(other.close(), 'close');

  await site.deploy('v1');
  expect(await failedChecks(site)).toEqual({});
  expect(await failedChecks(site, '--release-path', 'nowhere')).toEqual({
    'release path': expect.stringContaining('does not exist'),
  });
  site.configure({ processes: [web({ cwd: '{{releasePath}}/build', user: 'no-such-account' })] });
  expect(await failedChecks(site, '--release-path', 'v1')).toEqual({
    users: expect.stringContaining('no-such-account'),
    'process web': expect.stringContaining('v1/build'),
  });
  site.write('cutover.config.json', '{');
  expect(Object.keys(await failedChecks(site))).toEqual(['config']);
});

test('recover refuses while a daemon runs, lists what a dead one left, and stops it with --force', async () => {
  const site = await createSite({ processes: [worker('jobs'), web()] });
  await site.deploy('v1');
  expect(await site.run('recover', '--force')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('A daemon runs'),
  });
  const { daemon } = await site.status();
  await kill(daemon.keeperPid, daemon.pid);
  expect((await site.json('recover')).orphans.map(({ id }) => id).sort()).toEqual(['jobs', 'proxy worker', 'web']);
  expect(await failedChecks(site)).toHaveProperty('orphans');
  expect((await site.json('predeploy-cleanup')).skipped).toContain('still serves');
  expect((await site.serving()).release).toBe('v1');
  await site.json('recover', '--force');
  expect(site.processes()).toEqual([]);
  expect(await accepts(site.port)).toBe(false);
});

test('predeploy-cleanup stops orphans and legacy processes, never itself or its ancestors, and nothing once active', async () => {
  const site = await createSite(null);
  const mark = site.path('legacy-app');
  site.configure({
    legacyTakeover: { processes: [{ name: 'old', includes: [mark, 'serve'] }], forceStopTimeoutMs: 200 },
  });
  const legacy = () => start('sh', ['-c', 'trap "" TERM; sleep 600 & echo $!; wait', mark, 'serve'], { env: site.env });
  const bystander = start('sh', ['-c', 'sleep 600; :', mark], { env: site.env });
  await site.deploy('v1');
  const old = legacy();
  const descendant = Number(await until(() => old.output.stdout));
  expect((await site.json('predeploy-cleanup')).skipped).toBe('Release v1 is active.');
  await kill(...site.processes(/runtime\//).map(({ pid }) => pid));
  expect((await site.run('predeploy-cleanup', '--release-path', 'nowhere')).code).toBe(1);
  expect(isRunning(old.child.pid)).toBe(true);

  // The shell that runs the command matches too.
  const script = `${quote(process.execPath)} ${quote(site.cli)} predeploy-cleanup --json; exit $?`;
  const result = JSON.parse(await succeed('sh', ['-c', script, mark, 'serve'], { env: site.env, cwd: site.directory }));
  expect(result).toMatchObject({ orphans: [{ id: 'web' }], legacy: [{ name: 'old' }] });
  expect([old.child.pid, descendant, bystander.child.pid].map(isRunning)).toEqual([false, false, true]);
  expect(site.appPids()).toEqual([]);
});

test.runIf(has('screen'))(
  'predeploy-cleanup stops the named Screen session, but not the one that it runs in',
  async () => {
    const site = await createSite({ legacyTakeover: { screens: ['shop', 'deployer'] } });
    site.env.SCREENDIR = site.path('screens');
    mkdirSync(site.env.SCREENDIR, { mode: 0o700 });
    const screen = (name, script) =>
      succeed('screen', ['-dmS', name, 'sh', '-c', script], { env: site.env, cwd: site.directory });
    const pids = [];
    for (const name of ['shop', 'shop-staging']) {
      await screen(name, `echo $$ > ${name}.pid; exec sleep 600`);
      pids.push(Number(await until(() => site.read(`${name}.pid`))));
    }
    await screen(
      'deployer',
      `${quote(process.execPath)} ${quote(site.cli)} predeploy-cleanup --json > result; echo $? > code`,
    );
    expect(await until(() => site.read('code'))).toBe('0\n');
    expect(JSON.parse(site.read('result')).legacy).toMatchObject([{ name: 'screen shop' }]);
    expect(pids.map(isRunning)).toEqual([false, true]);
  },
);

test('completion works in bash', async () => {
  const site = await createSite(null);
  const path = site.write('completion', (await site.run('completion', 'bash')).stdout);
  const script = 'source "$0"; COMP_WORDS=(cutover "$@"); COMP_CWORD=$#; _cutover; echo "${COMPREPLY[*]}"';
  const offered = async (...words) => (await succeed('bash', ['-c', script, path, ...words])).trim();
  expect(await offered('roll')).toBe('rollback');
  expect(await offered('deploy', '--json', '--release-')).toBe('--release-path --release-id');
  expect(await offered('restart', '--policy', 's')).toBe('singleton service');
  expect(await offered('completion', 'z')).toBe('zsh');
  expect(await offered('deploy', '--config', '')).toBe('');
});

test.runIf(has('zsh', 'script'))('completion works at a zsh prompt', async () => {
  const site = await createSite(null);
  site.write('completion', (await site.run('completion', 'zsh')).stdout);
  site.write('.zshrc', 'source ~/completion; cutover() { echo "$@" >> ~/typed }; PROMPT="ready> "');
  const options = { env: { ...site.env, TERM: 'xterm' }, cwd: site.directory, stdio: 'pipe' };
  const { child, output } = start('script', ['--quiet', '--command', 'zsh -i', '/dev/null'], options);
  await until(() => output.stdout.includes('ready> '));
  child.stdin.write('cutover resta\t--pol\tsin\t--config compl\t\n');
  await expect.poll(() => site.read('typed')).toBe('restart --policy singleton --config completion\n');
});
