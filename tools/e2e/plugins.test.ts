import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createSite, ROOT } from '../kit/index.ts';

const GUARD = `export default (cutover) => {
  const settingsOf = cutover.section('guard', {
    type: 'object',
    required: ['refuse'],
    properties: { refuse: { type: 'string' }, waitMs: { type: 'integer', default: '2s' }, loud: { type: 'boolean' } },
  });
  cutover.command('guard show', {
    summary: 'Show the settings.',
    flags: { times: { type: 'integer', default: 1, summary: 'How often.' }, quiet: { type: 'boolean', summary: '' } },
    run: async ({ loadConfig, flags: { times, quiet } }) => ({ ...settingsOf(await loadConfig()), times, quiet }),
  });
  cutover.hook('beforeSwitch', async ({ config, release, progress, call }) => {
    progress('Still serving ' + (await call('status', {})).activeReleaseId);
    if (release.releaseId === 'calls') await call('rollback', {});
    if (release.releaseId === settingsOf(config).refuse) throw new Error('Not on a Friday.');
  });
  cutover.hook('afterSwitch', () => {});
};`;

async function siteWithGuard(guard = { refuse: '{{v2}}' }) {
  const site = await createSite({ plugins: ['./guard.mjs'], guard });
  site.write('guard.mjs', GUARD);
  return site;
}

test("a listed plugin's command has its section, flags, help and completion, from any folder", async () => {
  const site = await siteWithGuard({ refuse: 'v2', loud: 'yes' });
  const args = ['guard', 'show', '--times', '3', '--json', `--config=${site.path('cutover.config.json')}`];
  const { stdout, stderr } = await site.start(args, { cwd: '/' }).done;
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({ refuse: 'v2', loud: true, waitMs: 2000, times: 3, quiet: false });
  expect((await site.run('--help')).stdout).toMatch(/guard +Show the settings/);
  expect((await site.run('guard', 'show', '--help')).stdout).toMatch(/--times=<value> +\[default: 1\] How often/);
  expect((await site.run('completion', 'bash')).stdout).toMatch(/"guard show"\/\*\) words=".*--times/);
  expect(await site.json('plugins')).toMatchObject({ plugins: [{ name: './guard.mjs', commands: ['guard show'] }] });
});

test("mistakes in a plugin's section come with the config's own", async () => {
  const site = await siteWithGuard();
  site.configure({ plugins: ['./guard.mjs'], guard: { refuze: 'x', waitMs: 'soon' }, proxy: { port: -1 } });
  const { issues } = JSON.parse((await site.run('validate', '--json')).stdout);
  expect(issues).toEqual([
    { message: expect.stringMatching(/^proxy\.port /), fix: expect.any(String) },
    { message: expect.stringMatching(/^guard\.refuze is not a known key \(line \d+/), fix: 'Did you mean "refuse"?' },
    { message: expect.stringMatching(/^guard\.waitMs cannot be "soon"/), fix: expect.stringContaining('"30s"') },
  ]);
  site.write('guard.mjs', "export default (c) => { c.section('proxy', {}); c.section('guard', { type: 'thing' }) }");
  expect((await site.run('validate')).stdout).toMatch(/section "proxy": that key is taken[^]*section "guard": type/);
});

test("a plugin's hook gates every deploy, also one through the control socket", async () => {
  const site = await siteWithGuard();
  await site.deploy('v1');
  const refused = await site.tryDeploy('{{v2}}');
  expect(refused.code).toBe(1);
  expect(refused.stderr).toMatch(/Still serving v1[^]*beforeSwitch hook of the plugin .\/guard.mjs exited[^]*Friday/);
  const viaSocket = site.control.call('deploy', { releasePath: site.release('calls'), releaseId: 'calls' });
  await expect(viaSocket).rejects.toThrow(`A hook can't call "rollback"`);
  expect((await site.serving()).release).toBe('v1');
});

test.each([
  ['is missing', undefined, 'is missing'],
  ['throws', "throw new Error('boom')", 'failed to load: boom'],
  ['exits', 'process.exit(0)', 'failed to load: it (exited|ended)'],
])('a plugin that %s is named, and prevents neither status, rollback nor shutdown', async (_, code, problem) => {
  const site = await siteWithGuard();
  await site.deploy('v1');
  await site.deploy('v2');
  if (code) site.write('guard.mjs', code);
  else site.remove('guard.mjs');

  const named = new RegExp(`The plugin ./guard.mjs ${problem}`);
  expect(await site.tryDeploy('v3')).toMatchObject({ code: 1, stderr: expect.stringMatching(named) });
  expect(await site.run('guard', 'show')).toMatchObject({ code: 1, stderr: expect.stringMatching(named) });
  expect(JSON.parse((await site.run('validate', '--json')).stdout).issues).toHaveLength(1);
  expect(await site.run('status')).toMatchObject({ code: 0, stderr: '' });
  expect(await site.run('rollback')).toMatchObject({ code: 0, stderr: expect.stringMatching(named) });
  expect((await site.serving()).release).toBe('v1');
  expect(await site.run('shutdown')).toMatchObject({ code: 0, stderr: '' });
});

test('a plugin that spins is killed, and named', async () => {
  const site = await siteWithGuard();
  site.write('guard.mjs', 'for (;;);');
  expect((await site.run('validate')).stdout).toContain('./guard.mjs failed to load: it took over 10000 ms');
  await expect.poll(() => site.processes()).toEqual([]);
});

test('a plain oclif plugin is linked and run, and can be removed once it is broken', async () => {
  const site = await createSite();
  const oclif = { commands: './commands', hooks: { init: './init.js' } };
  site.write('hello/package.json', JSON.stringify({ name: 'hello', version: '1.0.0', type: 'module', oclif }));
  site.write('hello/init.js', 'export default () => {}');
  site.write(
    'hello/commands/hello.js',
    "import { Command } from '@oclif/core'; export default class extends Command { async run() { this.log('hi') } }",
  );
  mkdirSync(site.path('hello/node_modules'));
  symlinkSync(`${ROOT}/apps/cli/node_modules/@oclif`, site.path('hello/node_modules/@oclif'));
  expect(await site.json('plugins', 'link', 'hello')).toEqual({ plugins: ['hello'] });
  expect(await site.run('hello')).toMatchObject({ code: 0, stdout: 'hi\n', stderr: '' });

  for (const file of ['init.js', 'commands/hello.js']) site.write(`hello/${file}`, "throw new Error('boom')");
  expect((await site.run('hello')).stderr).toContain('The plugin hello failed to load: boom');
  await site.deploy('v1');
  site.remove('hello');
  expect((await site.tryDeploy('v2')).stderr).toContain('cutover plugins uninstall hello');
  expect(await site.json('plugins', 'uninstall', 'hello')).toEqual({ plugins: [] });
  await site.deploy('v2');
});

test.each([
  ['throws', { recipe: 'r.mjs' }, "throw new Error('boom')", 'boom. It was not added'],
  ['takes a built-in name', { recipe: 'r.mjs' }, "export default (c) => c.command('status', { run() {} })", 'built-in'],
  ['is no plugin', undefined, '', 'needs "oclif"'],
])('a package that %s is not added', async (_, oclif, code, message) => {
  const site = await createSite();
  site.write('p/package.json', JSON.stringify({ name: 'p', version: '1.0.0', oclif }));
  site.write('p/r.mjs', code);
  expect(await site.run('plugins', 'link', 'p')).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  expect(await site.json('plugins')).toEqual({ plugins: [], problems: [] });
});
