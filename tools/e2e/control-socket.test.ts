import { once } from 'node:events';
import { statSync } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { accepts, createSite, has, web, worker } from '../kit/index.ts';

async function converse(path) {
  const socket = connect(path);
  await once(socket, 'connect');
  onTestFinished(() => void socket.destroy());
  const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  return async (message) => {
    socket.write(`${typeof message === 'string' ? message : JSON.stringify(message)}\n`);
    return JSON.parse((await lines.next()).value);
  };
}

test('a script drives every command with one line each, and bad lines harm nothing', async () => {
  const site = await createSite({ processes: [worker('jobs'), web()] });
  await site.json('ensure-daemon');
  const ask = await converse(site.control.path);
  const deploy = (id) => ask({ command: 'deploy', releasePath: site.release(id), releaseId: id, revision: 'r' });
  expect(await deploy('v1')).toEqual({ status: 'success', activeReleaseId: 'v1', previousReleaseId: null });
  const before = await site.serving();
  for (const bad of ['{', '[]', '{"command":"explode"}', '{"command":"deploy"}', `"${'x'.repeat(2_000_000)}"`]) {
    expect(await ask(bad)).toMatchObject({ status: 'error', error: expect.stringMatching(/\w/) });
  }
  expect(await site.serving()).toEqual(before);

  await deploy('v2');
  expect(await ask({ command: 'rollback' })).toMatchObject({ status: 'success', activeReleaseId: 'v1' });
  expect(await ask({ command: 'restart', policy: 'companion' })).toEqual({ status: 'success', restarted: ['jobs'] });
  expect(await ask({ command: 'status' })).toMatchObject({
    status: 'success',
    application: 'shop',
    activeReleaseId: 'v1',
  });
  expect((await ask({ command: 'events', limit: 2 })).events).toHaveLength(2);
  expect(await ask({ command: 'stop' })).toMatchObject({ status: 'success', activeReleaseId: null });
  expect(await ask({ command: 'shutdown' })).toEqual({ status: 'success', message: 'shutdown' });
  expect(site.processes().filter(({ command }) => !command.includes('daemon.mjs'))).toEqual([]);
  expect(await accepts(site.port)).toBe(false);
});

test('the state folder and the socket are private', async () => {
  const site = await createSite();
  await site.deploy('v1');
  const modeOf = (path) => statSync(path).mode & 0o777;
  const [definition] = site.list('home/shop/definitions');
  const paths = ['', '/control.sock', `/definitions/${definition}`].map((name) => site.stateDirectory + name);
  expect(paths.map(modeOf)).toEqual([0o700, 0o600, 0o600]);
});

test.runIf(has('root'))('the socket gets its mode, owner and group', async () => {
  const site = await createSite({ control: { path: 'run/shop.sock', mode: '660', owner: 'nobody', group: 'daemon' } });
  expect((await site.json('ensure-daemon')).control).toMatchObject({ path: site.path('run/shop.sock') });
  const { mode, uid, gid } = statSync(site.path('run/shop.sock'));
  expect([mode & 0o777, uid, gid]).toEqual([0o660, 65_534, 1]);
});

test('an owner that does not exist is named, and nothing is left running', async () => {
  const site = await createSite({ control: { path: 'shop.sock', owner: 'no-such-account' } });
  expect(await site.run('ensure-daemon')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no-such-account'),
  });
  await expect.poll(() => site.processes()).toEqual([]);
});
