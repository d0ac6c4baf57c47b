import { expect, test } from 'vitest';
import { httpApp } from './kit/apps.js';
import { openWebSocket, startLoad } from './kit/load.js';
import { startProxy, startRig } from './kit/proxy.js';
import { CHUNKED, get, ok, post } from './kit/wire.js';

const LONG = { timeoutMs: 600_000 };
const CLOSE_1012 = '\x88\x02\x03\xf4';

test('a connection opened before the switch reaches the new target, and delays no drain', async () => {
  const [blue, green] = [await httpApp('blue'), await httpApp('green')];
  const { proxy, send, switchTo } = await startProxy([blue.target]);
  const client = await send(get());
  expect((await client.response()).body).toBe('blue');
  switchTo(green.target);
  expect(await proxy.drain('blue', LONG)).toEqual({ forced: false });
  expect((await client.send(get()).response()).body).toBe('green');
  expect(Object.keys(proxy.connections())).toEqual(['green']);
});

test('a WebSocket, an event stream and an upload carry on, and the drain ends with the last', async () => {
  const rig = await startRig();
  const [websocket, events, upload] = [await rig.tunnel(), await rig.forward(get()), await rig.forward(post('a', 2))];
  events.upstream.send(CHUNKED);
  rig.switchTo((await httpApp('green')).target);
  let drained = false;
  const drain = rig.proxy.drain('app', LONG).finally(() => (drained = true));
  expect(rig.open()).toEqual({ http: 2, websocket: 1 });

  upload.client.send('b');
  upload.upstream.send(ok(await upload.upstream.take(2)));
  expect((await upload.client.response()).body).toBe('ab');
  events.upstream.send('7\r\ndata: 1\r\n0\r\n\r\n');
  await events.client.through('data: 1\r\n0\r\n\r\n');
  websocket.client.send('\x81\x00');
  expect([await websocket.upstream.take(2), drained]).toEqual(['\x81\x00', false]);
  websocket.client.socket.end();
  expect(await drain).toEqual({ forced: false });
});

test('at the deadline WebSockets get 1012, spread over time', async () => {
  const app = await httpApp('app');
  const { proxy, address, switchTo } = await startProxy([app.target]);
  const sockets = await Promise.all(Array.from({ length: 20 }, () => openWebSocket(address)));
  switchTo();
  const start = performance.now();
  expect(await proxy.drain('app', { timeoutMs: 0 })).toEqual({ forced: true });
  expect(performance.now() - start).toBeGreaterThan(300);
  expect(await Promise.all(sockets.map(({ closed }) => closed))).toEqual(Array(20).fill(1012));
  await expect.poll(() => app.closeCodes).toEqual(Array(20).fill(1012));
});

test.each([
  ['short', '\x81\x04ab', 'cd'],
  ['16-bit', '\x82\x7e\x01', `\x00${'a'.repeat(256)}`],
  ['64-bit', '\x82\x7f\0\0\0\0\0\x01\0\0a', 'a'.repeat(65_535)],
])('the close frame waits for the end of a %s frame', async (_name, begun, rest) => {
  const rig = await startRig();
  const [{ client, upstream }, witness] = [await rig.tunnel(), await rig.tunnel()];
  upstream.send(begun);
  await client.take(begun.length);
  const drain = rig.proxy.drain('app', { timeoutMs: 0 });
  expect(await witness.client.take(4)).toBe(CLOSE_1012);
  upstream.send(`${rest}\x81\x04late`);
  expect(await client.take(rest.length + 4)).toBe(rest + CLOSE_1012);
  for (const wire of [client, witness.client]) wire.socket.end();
  expect([await drain, await client.rest()]).toEqual([{ forced: true }, '']);
});

test('peers that ignore the close frame do not keep a drain waiting', async () => {
  const rig = await startRig();
  const { client, upstream } = await rig.tunnel();
  expect(await rig.proxy.drain('app', { timeoutMs: 0 })).toEqual({ forced: true });
  const frame = Buffer.from(await upstream.rest(), 'latin1');
  expect([frame.readUInt16BE(0), frame.readUInt16BE(2) ^ frame.readUInt16BE(6)]).toEqual([0x8882, 1012]);
  expect(await client.rest()).toBe(CLOSE_1012);
});

test('at the deadline an unanswered request gets 502 and a stream is broken off', async () => {
  const rig = await startRig();
  const [waiting, stream] = [await rig.forward(post('hi')), await rig.forward(get())];
  stream.upstream.send(CHUNKED);
  await stream.client.head();
  rig.switchTo();
  expect(await rig.proxy.drain('app', { timeoutMs: 10 })).toEqual({ forced: true });
  expect([(await waiting.client.response()).status, await stream.client.rest()]).toEqual([502, '']);
});

test('an aborted drain closes nothing, and the target returns with its streams', async () => {
  const rig = await startRig({ holdTimeoutMs: 100 });
  const { client, upstream } = await rig.tunnel();
  rig.switchTo({ ...rig.app.target, id: 'other', down: true });
  const controller = new AbortController();
  const drain = rig.proxy.drain('app', { timeoutMs: 10, signal: controller.signal });
  controller.abort(new Error('rolled back'));
  await expect(drain).rejects.toThrow('rolled back');
  // The hold limit runs out after the cancelled deadline would have.
  await (await rig.send(get())).response();
  rig.switchTo(rig.app.target);
  upstream.send('\x81\x02hi');
  expect([await client.take(4), rig.open()]).toEqual(['\x81\x02hi', { http: 0, websocket: 1 }]);
});

test('20 switches under keep-alive GET and POST load fail none and double none', async () => {
  const apps = [await httpApp('v0')];
  const { proxy, address, switchTo } = await startProxy([apps[0].target]);
  const load = startLoad(address, 32);
  for (let count = 1; count <= 20; count++) {
    const old = apps[count - 1];
    await load.reaches(old.id);
    apps.push(await httpApp(`v${count}`));
    switchTo(apps[count].target);
    expect(await proxy.drain(old.id, LONG)).toEqual({ forced: false });
    old.kill();
  }
  await load.expectNothingLost(apps);
});
