import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { ControlClient, ControlServer } from '../src/index.js';

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'cutover-protocol-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const defaults = {
  history: ({ limit }) => ({ history: [], limit }),
  deploy({ releasePath }, { stream }) {
    stream({ step: 'starting', message: 'Starting' });
    return { activeReleaseId: releasePath, previousReleaseId: null };
  },
};

async function serve(handlers = {}, file = {}) {
  const path = file.path ?? join(scratch(), 'control.sock');
  const server = new ControlServer({ version: '1.0.0', handlers: { ...defaults, ...handlers } });
  await server.listen({ ...file, path });
  onTestFinished(() => server.close());
  return { path, server, client: new ControlClient(path) };
}

function rawClient(path) {
  const socket = connect({ path, allowHalfOpen: true });
  const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
  onTestFinished(() => socket.destroy());
  return { socket, next: async () => JSON.parse((await lines.next()).value) };
}

const aborted = (signal) => (signal.aborted ? Promise.resolve() : once(signal, 'abort'));

test('progress goes only to a client that asks for it', async () => {
  const { path, client } = await serve();
  const steps = [];
  const result = await client.call('deploy', { releasePath: '/a' }, { onStream: ({ step }) => steps.push(step) });
  expect(result).toEqual({ activeReleaseId: '/a', previousReleaseId: null });
  expect(steps).toEqual(['starting']);

  const { socket, next } = rawClient(path);
  socket.write('{"command":"deploy","releasePath":"/b","revision":null}\r\n');
  expect(await next()).toEqual({ status: 'success', activeReleaseId: '/b', previousReleaseId: null });
});

test.each([
  ['not json', /not valid JSON/],
  ['[1]', /not an object/],
  ['null', /not an object/],
  ['{}', /no "command"/],
  ['{"command":"constructor"}', /Unknown command "constructor"\. Use one of: deploy/],
  ['{"command":"deploy"}', /releasePath is required/],
  ['{"command":"deploy","releasePath":7}', /releasePath must be string/],
  ['{"command":"rollback","releaseID":"a"}', /"releaseID" is not one of its keys/],
  ['{"command":"rollback","releaseId":"a\\nb"}', /releaseId must not hold control characters/],
  ['{"command":"restart","policy":"all"}', /policy must be one of proxied, companion/],
  ['x'.repeat(5_000_000), /longer than 1048576 bytes/],
])('a bad message gets one error, and the connection goes on (%#)', async (line, message) => {
  const { socket, next } = rawClient((await serve()).path);
  socket.write(`${line}\n{"command":"history","limit":3}\n`);
  expect(await next()).toEqual({ status: 'error', code: 'BAD_REQUEST', error: expect.stringMatching(message) });
  expect(await next()).toMatchObject({ status: 'success', limit: 3 });
});

test('answers keep their order, and reach a client that has ended its side', async () => {
  const slow = () => new Promise((resolve) => setImmediate(resolve, { activeReleaseId: 'slow' }));
  const { socket, next } = rawClient((await serve({ rollback: slow })).path);
  socket.end('{"command":"rollback"}\n{"command":"history"}');
  expect([await next(), await next()]).toMatchObject([{ activeReleaseId: 'slow' }, { history: [] }]);
});

test("a handler's error reaches the client with its code", async () => {
  const { client } = await serve({ stop: () => Promise.reject(Object.assign(new Error('No.'), { code: 'NO' })) });
  await expect(client.call('stop', {})).rejects.toMatchObject({ name: 'ControlError', code: 'NO', message: 'No.' });
});

test('a cancel reaches the command that is under way', async () => {
  const deploy = (_, { cancelled }) => aborted(cancelled).then(() => Promise.reject(new Error('Cancelled.')));
  const { client } = await serve({ deploy });
  await expect(client.call('deploy', { releasePath: '/a' }, { signal: AbortSignal.abort() })).rejects.toThrow(
    'Cancelled.',
  );
});

test('a client that goes away ends its stream but cancels nothing', async () => {
  let context;
  const events = (_, given) => {
    context = given;
    given.stream({ message: 'first' });
    return aborted(given.unwanted).then(() => ({ events: [] }));
  };
  const { socket, next } = rawClient((await serve({ events })).path);
  socket.write('{"command":"events","follow":true}\n');
  expect(await next()).toEqual({ status: 'progress', data: { message: 'first' } });
  socket.destroy();
  await aborted(context.unwanted);
  expect(context.cancelled.aborted).toBe(false);
});

test('the same commands work over a WebSocket', async () => {
  const webSocket = new WebSocket(`ws+unix:${(await serve()).path}`);
  const messages = [];
  webSocket.on('message', (data) => messages.push(JSON.parse(data).status));
  await once(webSocket, 'open');
  webSocket.send('nonsense');
  webSocket.send('{"command":"deploy","releasePath":"/a","progress":true}');
  await expect.poll(() => messages).toEqual(['error', 'progress', 'success']);
  webSocket.close();
});

test('a client hears of a daemon of another version', async () => {
  const { path } = await serve();
  const heard = [];
  for (const version of ['1.0.0', '2.0.0']) {
    const client = new ControlClient(path, { version, onOtherVersion: (other) => heard.push([version, other]) });
    expect(await client.call('history', {})).toEqual({ history: [] });
  }
  expect(heard).toEqual([['2.0.0', '1.0.0']]);
});

test('a missing daemon, a lost one and a silent one are told apart', async () => {
  const { client, server } = await serve({ status: () => new Promise(() => {}) });
  await expect(client.call('status', {}, { timeoutMs: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  const lost = await serve({ status: () => lost.server.close().then(() => ({})) });
  await expect(lost.client.call('status', {})).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
  await server.close();
  await expect(client.call('status', {})).rejects.toMatchObject({ code: 'NO_DAEMON' });
});

test('the socket has its mode, and nothing else is left in its folder', async () => {
  const folder = scratch();
  const { path, server } = await serve({}, { path: join(folder, 'c.sock'), mode: 0o660 });
  expect(statSync(path).mode & 0o777).toBe(0o660);
  expect(readdirSync(folder)).toEqual(['c.sock']);
  await server.close();
  expect(readdirSync(folder)).toEqual([]);
});

test('a path past the limit of 107 bytes works', async () => {
  const folder = join(scratch(), 'deep'.repeat(40));
  mkdirSync(folder);
  const { client } = await serve({}, { path: join(folder, 'control.sock') });
  expect(await client.call('history', {})).toEqual({ history: [] });
});

test("neither a file nor another program's socket is replaced", async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'file'), 'mine');
  await expect(serve({}, { path: join(folder, 'file') })).rejects.toThrow(/is no socket/);
  expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('mine');

  const other = createServer().listen(join(folder, 'other'));
  await once(other, 'listening');
  await expect(serve({}, { path: join(folder, 'other') })).rejects.toThrow(/Another program listens/);
  await once(other.close(), 'close');
});
