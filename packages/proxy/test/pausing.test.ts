import { expect, test } from 'vitest';
import type { RoutingTable } from '../src/index.js';
import { canaryOf, failoverOf, moodyApp, refusing } from './kit/guards.js';
import { startProxy, startRig, startWithTable } from './kit/proxy.js';
import { CHUNKED, get, lines, ok, post, UPGRADE, valuesIn } from './kit/wire.js';

test('under a hold requests in flight finish, and new ones wait in order for the table that lifts it', async () => {
  const [rig, next] = [await startRig(), await moodyApp('next')];
  const { client, upstream } = await rig.forward(get());
  rig.route({ targets: [], hold: true });
  const waiting = [];
  for (const count of [1, 2, 3]) {
    waiting.push(await rig.send(get(`/${count}`)));
    await expect.poll(() => rig.proxy.traffic().held).toBe(count);
  }
  expect(rig.countsOf('app').inFlight).toBe(1);
  upstream.send(ok());
  await client.response();
  expect(rig.proxy.traffic()).toEqual({ held: 3, targets: {} });

  rig.switchTo(next.target);
  for (const held of waiting) expect((await held.response()).body).toBe('next');
  expect(next.seen).toEqual(['GET /1', 'GET /2', 'GET /3']);
});

test.each([
  [{ holdTimeoutMs: 50 }, 'not accepting'],
  [{ maxHeldRequests: 0 }, 'Too many'],
])('a hold is bounded by %o', async (settings, text) => {
  const { ask } = await startWithTable({ targets: [], hold: true }, settings);
  const { status, head, body } = await ask(post('hi'));
  expect([status, valuesIn(head, 'retry-after'), body]).toEqual([503, ['1'], expect.stringContaining(text)]);
});

test.each(['replay', 'failover'])('a %s waits for the hold to be lifted', async (kind) => {
  const [old, standby, next] = [await moodyApp('old', 'hang'), await moodyApp('standby'), await moodyApp('next')];
  const table = { targets: [old.target], standby: kind === 'failover' ? [standby.target] : [] };
  const { send, route, switchTo, proxy } = await startWithTable(table);
  const client = await send(get());
  await expect.poll(() => old.hung.length).toBe(1);
  route({ ...table, hold: true });
  old.hung[0].destroy();
  await expect.poll(() => proxy.traffic().held).toBe(1);
  switchTo(next.target);
  expect([(await client.response()).body, old.seen.length, standby.seen]).toEqual(['next', 1, []]);
});

test('a hold takes back a request that is still connecting', async () => {
  const app = await moodyApp('app');
  const { send, route, proxy, countsOf } = await startProxy();
  await send(post('hi'));
  await expect.poll(() => proxy.traffic().held).toBe(1);
  route({ targets: [app.target] });
  expect(countsOf('app').inFlight).toBe(1);
  route({ targets: [app.target], hold: true });
  expect(proxy.traffic()).toMatchObject({ held: 1, targets: { app: { inFlight: 0, requests: 0 } } });
});

test('tunnels and event streams are not in flight, but other streams are', async () => {
  const rig = await startRig();
  await rig.tunnel();
  for (const type of ['Text/Event-Stream; charset=utf-8', 'text/plain']) {
    const { client, upstream } = await rig.forward(get());
    expect(rig.countsOf('app').inFlight).toBe(1);
    upstream.send(CHUNKED.replace('\r\n', `\r\nContent-Type: ${type}\r\n`));
    await client.head();
  }
  expect(rig.countsOf('app').inFlight).toBe(1);
});

test('a client that leaves and a drain deadline are no errors, and a wait for a refusing target is one', async () => {
  const rig = await startRig({ holdTimeoutMs: 200 });
  const left = await rig.forward(get());
  left.client.socket.destroy();
  await left.upstream.ended;
  await rig.forward(get());
  await rig.proxy.drain('app', { timeoutMs: 0 });
  expect(rig.countsOf('app')).toMatchObject({ requests: 0, errors: 0 });
  rig.switchTo(refusing('dead'));
  expect([await rig.ask(), rig.countsOf('dead')]).toMatchObject([{ status: 503 }, { requests: 1, errors: 1 }]);
});

test('maintenance answers held and new requests with the default page, until it ends', async () => {
  const app = await moodyApp('app');
  const { send, route, switchTo, proxy } = await startWithTable({ targets: [app.target], hold: true });
  const client = await send(post('hi'));
  await expect.poll(() => proxy.traffic().held).toBe(1);
  route({ targets: [app.target], hold: true, maintenance: {} });
  const { status, head, body } = await client.response();
  const fields = ['retry-after', 'cache-control', 'content-type'].flatMap((name) => valuesIn(head, name));
  expect([status, ...fields]).toEqual([503, '30', 'no-store', 'text/html; charset=utf-8']);
  expect(body).toMatch(/prefers-color-scheme[^]*some maintenance/);

  const headOnly = await client.send(lines('HEAD / HTTP/1.1', 'Host: site')).head();
  expect(valuesIn(headOnly, 'content-length')).toEqual([String(body.length)]);
  expect(await (await send(UPGRADE)).rest()).toMatch(/^HTTP\/1.1 503 [^]*<\/html>\n$/);
  switchTo(app.target);
  expect([await client.send(get()).response(), app.seen]).toMatchObject([{ status: 200 }, ['GET /']]);
});

test('the message stays text in a custom page', async () => {
  const maintenance = { page: '<p>{{message}}</p>ü{{message}}', message: `<b a="'">$& $\` ☕ {{message}}` };
  const { body } = await (await startWithTable({ targets: [], maintenance })).ask();
  const text = '&#60;b a=&#34;&#39;&#34;&#62;$&#38; $` ☕ {{message}}';
  expect(Buffer.from(body, 'latin1').toString()).toBe(`<p>${text}</p>ü${text}`);
});

const twin = { id: 'app', address: { path: '/twin' } };
test.each([
  ['standby', { standby: {} }],
  ['"app"', { standby: [twin] }],
  ['"app"', { canary: canaryOf([twin], 1) }],
  ['"canary"', { canary: null }],
  ['canary.percent', { canary: canaryOf([], 100.1) }],
  ['canary.percent', { canary: canaryOf([], NaN) }],
  ['canary.cookie', { canary: canaryOf([], 1, { cookie: 'a b' }) }],
  ['canary.tokenHash', { canary: canaryOf([], 1, { tokenHash: 'token' }) }],
  ['failover.statuses', { failover: failoverOf({ statuses: [5000] }) }],
  ['failover.maxFails', { failover: failoverOf({ maxFails: 0 }) }],
  ['failover.failTimeoutMs', { failover: failoverOf({ failTimeoutMs: -1 }) }],
  ['hold', { hold: 'yes' }],
  ['maintenance.message', { maintenance: { message: 1 } }],
  ['512 KiB', { maintenance: { page: 'a'.repeat(2 ** 19) } }],
])('a table with a bad %s is refused and changes nothing', async (named, guards) => {
  const { route, ask } = await startProxy([(await moodyApp('app')).target]);
  expect(() => route({ targets: [twin], ...guards } as RoutingTable)).toThrow(named);
  expect((await ask()).body).toBe('app');
});
