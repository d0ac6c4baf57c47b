import { expect, test } from 'vitest';
import { createSite, web, worker } from '../kit/index.ts';

const linesOf = ({ logs }) => logs.map(({ line }) => line);

test('logs shows each process, the last lines, one release, and keeps escape codes off the terminal', async () => {
  const site = await createSite({ processes: [worker('cache', { policy: 'service' }), web()] });
  await site.deploy('v1');
  await site.deploy('v2');
  await site.untilState('v1', 'stopped');
  for (const text of ['one', 'two', '\x1b]0;title\x07\x1b[31mred\r\b'])
    await site.get(`/say?text=${encodeURIComponent(text)}`);
  await expect.poll(async () => linesOf((await site.control.call('logs', {})).processes[0])).toHaveLength(4);
  expect((await site.json('logs')).map(({ id, source }) => `${id}: ${source}`)).toEqual([
    'web: release v2 (active)',
    'cache: service',
  ]);
  expect(linesOf((await site.json('logs', '--process', 'web', '-n', '3'))[0]).slice(0, 2)).toEqual(['one', 'two']);
  expect((await site.json('logs', '--release-id', 'v1')).map(linesOf)).toEqual([['starting v1']]);
  const { stdout } = await site.run('logs');
  expect(stdout).toContain('red');
  expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect((await site.run('logs', '--process', 'wbe')).stderr).toContain('Choose from: web, cache');
});

test('logs --follow and events --follow go on through a deploy and a restart of the daemon, repeating nothing', async () => {
  const site = await createSite();
  await site.deploy('v1');
  const [logs, events] = ['logs', 'events'].map((command) => site.start([command, '--follow', '--json']));
  const printed = ({ output }) =>
    output.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const lines = () => printed(logs).flatMap(linesOf);
  const switches = () =>
    printed(events).flatMap(({ message, data }) => (message === 'traffic switched' ? data.releaseId : []));
  await expect.poll(() => [lines(), switches()]).toEqual([['starting v1'], ['v1']]);
  await site.killDaemon();
  await site.get('/say?text=after');
  await expect.poll(lines).toEqual(['starting v1', 'after']);
  await site.deploy('v2');
  await expect
    .poll(() => [lines(), switches()])
    .toEqual([
      ['starting v1', 'after', 'starting v2'],
      ['v1', 'v2'],
    ]);

  logs.child.kill('SIGINT');
  expect((await logs.done).code).toBe(0);
  await site.json('shutdown');
  expect(await events.done).toMatchObject({ code: 0, stderr: '' });
});

test('events and history tell what happened, and status has its documented shape', async () => {
  const site = await createSite({ processes: [worker('jobs'), web()] });
  await site.deploy('v1');
  await site.deploy('v2');
  await site.tryDeploy('v3', { exitCode: 1 });
  await site.json('rollback');
  await site.json('restart');
  await site.untilState('v2', 'stopped');
  expect((await site.json('events')).map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      ...['deploy starting', 'deploy failed', 'traffic switched', 'rollback starting', 'release drained'],
      ...['release stopped', 'process started', 'process exited', 'process restart requested', 'command failed'],
    ]),
  );
  expect(await site.json('events', '--limit', '1')).toEqual([
    { at: expect.any(String), message: expect.any(String), data: expect.any(Object) },
  ]);
  expect((await site.json('history')).map(({ kind, releaseId, result }) => `${kind} ${releaseId} ${result}`)).toEqual([
    'deploy v1 success',
    'deploy v2 success',
    'deploy v3 failed',
    'rollback v1 success',
  ]);

  // Without --json, as a script would run it.
  const status = JSON.parse((await site.run('status')).stdout);
  const [text, number] = [expect.any(String), expect.any(Number)];
  expect(status).toMatchObject({
    application: 'shop',
    activeReleaseId: 'v1',
    control: { path: site.control.path },
    daemon: { pid: number, version: text },
    proxy: { host: '127.0.0.1', port: site.port, upstreamHost: '127.0.0.1', workers: [{ pid: number }] },
    services: [],
    singletons: [],
    orphans: [],
  });
  const active = status.releases.find(({ state }) => state === 'active');
  expect(active).toMatchObject({
    releasePath: site.path('v1'),
    revision: 'v1',
    activatedAt: text,
    drainStartedAt: null,
    stoppedAt: null,
  });
  expect(active).toMatchObject({ connectionCount: 0, connections: { http: 0, websocket: 0 }, ports: { web: number } });
  expect(active.processes[1]).toMatchObject({
    id: 'web',
    state: 'running',
    pid: number,
    command: text,
    cwd: site.path('v1'),
  });
  expect(active.processes[1]).toMatchObject({
    startedAt: text,
    uptimeMs: number,
    restarts: 0,
    lastStartReason: 'deploy',
  });
  expect(active.processes[1]).toMatchObject({ exitCode: null, exitSignal: null, logs: [{ line: 'starting v1' }] });
});
