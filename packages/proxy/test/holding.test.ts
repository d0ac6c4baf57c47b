import { join } from 'node:path';
import { expect, test } from 'vitest';
import { httpApp, rawApp, temporaryFolder } from './kit/apps.js';
import { openWebSocket } from './kit/load.js';
import { startProxy, startRig } from './kit/proxy.js';
import { get, lines, ok, post, valuesIn } from './kit/wire.js';

/** With room for one held request, the refusal of one of two shows that the other is held. */
async function holdOne(send: Awaited<ReturnType<typeof startProxy>>['send'], request: string) {
  const clients = [await send(request), await send(request)];
  await expect.poll(() => clients.some(({ unread }) => unread.includes('Too many'))).toBe(true);
  return clients[clients[0].unread ? 1 : 0];
}

test('with no targets the answer is 503', async () => {
  const client = await (await startProxy([], { holdTimeoutMs: 600_000 })).send(get());
  expect((await client.response()).status).toBe(503);
});

test.each(['no table', 'a target that is down'])('with %s a POST is held until a table releases it', async (kind) => {
  const app = await httpApp('app');
  const first = kind === 'no table' ? undefined : [{ ...app.target, down: true }];
  const { send, switchTo } = await startProxy(first, { maxHeldRequests: 1 });
  const client = await holdOne(send, post('once'));
  expect(app.bodies).toEqual([]);
  switchTo(app.target);
  expect([(await client.response()).body, app.bodies]).toEqual(['app', ['once']]);
});

test('requests of any method wait for a target that refuses, with no new table', async () => {
  const address = { path: join(temporaryFolder(), 'app') };
  const { send, proxy, address: front } = await startProxy([{ id: 'app', address }]);
  const clients = [await send(get()), await send(post('once'))];
  const websocket = openWebSocket(front);
  // The others are held by the time this round trip is over, and keep the limit they started with.
  await send('nonsense\r\n\r\n').then((client) => client.ended);
  proxy.configure({ holdTimeoutMs: 100 });
  expect((await (await send(get())).response()).status).toBe(503);
  const app = await httpApp('app', address);
  for (const client of clients) expect((await client.response()).body).toBe('app');
  expect([await (await websocket).echo('hi'), app.bodies]).toEqual(['app:hi', ['once']]);
});

test('past the hold limit the answer is 503 with Retry-After', async () => {
  const rig = await startRig({ holdTimeoutMs: 80 });
  rig.switchTo({ ...rig.app.target, down: true });
  const { status, head } = await (await rig.send(post('hi'))).response();
  expect([status, valuesIn(head, 'retry-after')]).toEqual([503, ['1']]);
});

test('a held request whose client has gone is never sent', async () => {
  const rig = await startRig({ maxHeldRequests: 1 });
  rig.switchTo({ ...rig.app.target, down: true });
  const client = await holdOne(rig.send, post('gone'));
  client.socket.end();
  await client.ended;
  rig.switchTo(rig.app.target);
  expect((await rig.forward(get('/first'))).head).toMatch('GET /first');
});

test('a replica that refuses costs no request', async () => {
  const app = await httpApp('live');
  const { send } = await startProxy([{ id: 'dead', address: { path: join(temporaryFolder(), 'none') } }, app.target]);
  for (const body of ['a', 'b', 'c', 'd']) expect((await (await send(post(body))).response()).body).toBe('live');
  expect(app.bodies).toEqual(['a', 'b', 'c', 'd']);
});

test('the target with the least open gets the request', async () => {
  const [busy, free] = [await rawApp('busy'), await httpApp('free')];
  const { send, switchTo } = await startProxy([busy.target]);
  await send(get());
  await busy.accept();
  switchTo(busy.target, free.target);
  for (let count = 0; count < 4; count++) expect((await (await send(get())).response()).body).toBe('free');
});

test('a safe request that meets a closing connection is retried on a fresh one', async () => {
  const rig = await startRig({ upstreamIdleTimeoutMs: 600_000 });
  const pairs = [await rig.forward(get()), await rig.forward(get())];
  for (const { client, upstream } of pairs) {
    upstream.send(ok()).socket.on('data', () => upstream.socket.destroy());
    await client.response();
  }
  const { client, upstream, head } = await rig.forward(get('/again'));
  upstream.send(ok('fresh'));
  expect([head.slice(0, 10), (await client.response()).body]).toEqual(['GET /again', 'fresh']);
  expect(pairs.filter((pair) => pair.upstream.unread !== '')).toHaveLength(1);
});

test('a safe request is sent once more at most', async () => {
  const rig = await startRig();
  const { client, upstream } = await rig.forward(get());
  upstream.socket.destroy();
  const second = await rig.app.accept();
  await second.head();
  second.socket.destroy();
  expect([(await client.response()).status, rig.app.wires.length]).toEqual([502, 2]);
});

test('a safe request in flight follows a restart', async () => {
  const rig = await startRig();
  const { client } = await rig.forward(get());
  rig.switchTo({ ...rig.app.target, down: true });
  rig.app.kill();
  rig.switchTo((await httpApp('app')).target);
  expect((await client.response()).body).toBe('app');
});

test.each([
  ['POST', post('hi')],
  ['POST with no body', post('')],
  ['PUT', lines('PUT / HTTP/1.1', 'Host: site')],
  ['DELETE', lines('DELETE / HTTP/1.1', 'Host: site')],
  ['GET with a body', `${get('/', 'Content-Length: 2')}hi`],
])('a %s that the app drops gets 502, and no second delivery', async (_name, request) => {
  const rig = await startRig();
  const { client, upstream } = await rig.forward(request);
  upstream.socket.destroy();
  expect([(await client.response()).status, rig.app.wires.length]).toEqual([502, 1]);
});
