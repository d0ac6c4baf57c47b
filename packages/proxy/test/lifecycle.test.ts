import { expect, test } from 'vitest';
import { ANY_PORT, httpApp } from './kit/apps.js';
import { startProxy, startRig } from './kit/proxy.js';
import { get, ok, post, valuesIn } from './kit/wire.js';

test('close answers requests in flight and on idle connections, and announces the end', async () => {
  const rig = await startRig({ upstreamIdleTimeoutMs: 0 });
  const [busy, idle] = [await rig.forward(get()), await rig.forward(get())];
  idle.upstream.send(ok());
  await idle.client.response();
  const closed = rig.proxy.close();
  idle.client.send(post(''));
  const upstream = await rig.app.accept();
  await upstream.head();
  for (const wire of [upstream, busy.upstream]) wire.send(ok());
  for (const { client } of [busy, idle]) {
    expect(valuesIn((await client.response()).head, 'connection')).toEqual(['close']);
  }
  await Promise.all([closed, rig.proxy.close()]);
  await expect(rig.proxy.listen(ANY_PORT)).rejects.toMatchObject({ code: 'PROXY_CLOSED' });
});

test('destroy ends every connection, on both sides', async () => {
  const rig = await startRig();
  const pairs = [await rig.forward(get()), await rig.tunnel()];
  rig.proxy.destroy();
  for (const { client, upstream } of pairs) expect([await client.rest(), await upstream.rest()]).toEqual(['', '']);
  await rig.proxy.close();
});

test('listening on a taken port rejects', async () => {
  const { address } = await httpApp('app');
  await expect(startProxy([], {}, address)).rejects.toMatchObject({ code: 'EADDRINUSE' });
});

test('an older or a bad table changes nothing', async () => {
  const app = await httpApp('app');
  const { proxy, send } = await startProxy([app.target]);
  proxy.route({ version: 0, targets: [] });
  const bad = [[app.target, app.target], [{ id: 'a', address: ANY_PORT }], [{ id: 'a', address: { path: '' } }]];
  for (const targets of bad) {
    expect(() => proxy.route({ version: 2, targets })).toThrow(expect.objectContaining({ code: 'INVALID_TABLE' }));
  }
  expect((await (await send(get())).response()).body).toBe('app');
});

test.each([
  [{ holdTimeoutMs: -1 }, 'holdTimeoutMs'],
  [{ responseTimeoutMs: NaN }, 'responseTimeoutMs'],
  [{ trustedProxies: ['nginx'] }, '"nginx"'],
  [{ trustedProxies: ['192.0.2.0/33'] }, '/33'],
])('the settings %j are refused by name', async (settings, name) => {
  const message = expect.stringContaining(name);
  await expect(startProxy([], settings)).rejects.toMatchObject({ code: 'INVALID_SETTING', message });
});
