import { expect, test } from 'vitest';
import { createSite, freePort, kill, NOTHING_LOST, until, web } from '../kit/index.ts';
import { startWebhook } from '../kit/webhook.ts';

const deploy = (site, id, behaviour = undefined) =>
  site.control.call('deploy', { releasePath: site.release(id, behaviour), releaseId: id });

test('a failover storm is one alert and its recovery another, across replicas, workers and daemons', async () => {
  const hook = await startWebhook();
  const site = await createSite({
    // With no cooldown, nothing but the detection itself can keep it to one.
    alerts: { webhooks: [{ url: '{{env.HOOK}}' }], cooldownMs: 0, errorRate: false },
    standby: { keepMs: 'indefinite', failTimeoutMs: 200 },
    proxy: { workers: 2 },
    processes: [web({ replicas: 2 })],
  });
  site.env.HOOK = hook.url;
  await site.deploy('v1');
  await deploy(site, 'v2');
  const load = site.load({ methods: ['GET'], clients: 16, pauseMs: 5 });
  await load.advance(100, 'v2');

  site.write('v2/failing');
  await load.advance(500, 'v1');
  expect((await hook.next('Failover')).text).toMatch(/^Failover: shop on .*: v2 is failing requests.* v1/);
  await site.killDaemon();
  await load.advance(500, 'v1');
  site.remove('v2/failing');
  await hook.next('Recovered');

  expect(await load.stop()).toEqual(NOTHING_LOST);
  expect((await site.events('failover started')).length).toBeGreaterThanOrEqual(2);
  await site.json('shutdown');
  expect(hook.labels()).toEqual(['Deployed', 'Deployed', 'Failover', 'Recovered']);
});

test('hidden failures count towards the error rate, and a failover that a rollback ends is no recovery', async () => {
  const hook = await startWebhook();
  const site = await createSite({
    alerts: { webhooks: [{ url: hook.url, format: 'json' }] },
    standby: { keepMs: 'indefinite' },
    autoRollback: { windowMs: '10m', checkEveryMs: 100, errorRate: false },
  });
  await site.deploy('v1');
  await deploy(site, 'v2');
  const load = site.load({ methods: ['GET'], clients: 4, pauseMs: 5 });
  await load.advance(50, 'v2');
  site.write('v2/failing');
  expect((await hook.next('Error rate')).text).toMatch(/Another release answered \d+ of them/);
  await hook.next('Failover');
  site.write('v2/unhealthy');

  expect(await hook.next('Rollback')).toMatchObject({
    kind: 'rollback',
    releaseId: 'v1',
    text: expect.stringMatching(/v2 went bad, and v1 is live again. It failed \d+ health checks/),
  });
  expect((await hook.next('Failover ended')).text).toContain('v2 has been taken out, and v1 serves');
  expect(await load.stop()).toEqual(NOTHING_LOST);
  expect(hook.labels().slice(2).sort()).toEqual(['Error rate', 'Failover', 'Failover ended', 'Rollback']);
});

test("a crash is a failover while a standby answers, and after that the proxy's own 503s are errors", async () => {
  const hook = await startWebhook();
  const site = await createSite({
    alerts: { webhooks: [{ url: hook.url }] },
    standby: { keepMs: 'indefinite' },
    processes: [web({ restart: { maxRestarts: 0 } })],
  });
  await site.deploy('v1');
  await deploy(site, 'v2');
  await kill((await site.serving()).pid);
  expect((await hook.next('Failover')).text).toContain('v2 is down, and v1 answers in its place');
  expect((await hook.next('Restart limit')).text).toContain('web of v2');

  await site.control.call('stop', { releaseId: 'v1' });
  expect((await hook.next('Failover ended')).text).toContain('has not been seen to recover');
  for (let count = 0; count < 4; count++) expect((await site.get()).status).toBe(503);
  expect((await hook.next('Error rate')).text).toMatch(/4 of the last \d requests failed/);
});

test('each result is told once, a mute outlasts the daemon, and no dead webhook holds anything up', async () => {
  const [hook, hanging] = await Promise.all([startWebhook(), startWebhook(() => {})]);
  const site = await createSite();
  await site.deploy('v0');
  site.configure({ alerts: { webhooks: [{ url: hanging.url }, { url: hook.url }] } });
  await deploy(site, 'v1');
  for (const id of ['v2', '<!channel>']) await expect(deploy(site, id, { exitCode: 1 })).rejects.toThrow();
  await expect(site.control.call('deploy', { releasePath: site.path('absent') })).rejects.toThrow();
  await site.control.call('rollback', {}).then(() => until(() => hook.received.length >= 5, 'five alerts'));
  expect(hook.labels()).toEqual(['Deployed', 'Deploy failed', 'Deploy failed', 'Deploy failed', 'Switched']);
  expect(hook.received[2].text).toContain('The deploy of &lt;!channel&gt; did not go through');
  expect(new Set(hanging.labels())).toEqual(new Set(['Deployed']));

  expect(await site.run('alerts', 'mute', '30')).toMatchObject({ code: 2, stderr: expect.stringContaining('30m') });
  const { mutedUntil } = await site.json('alerts', 'mute', '1h');
  await site.killDaemon();
  await deploy(site, 'v3');
  expect(await site.json('alerts')).toMatchObject({ webhooks: 2, muted: true, mutedUntil, heldBack: 1 });
  await site.json('alerts', 'unmute');
  await site.json('shutdown');
  expect(hook.received.slice(5)).toMatchObject([{ text: expect.stringMatching(/^Unmuted: .* 1 alert\..*v3 is live/) }]);

  const records = ['daemon.log', 'events.jsonl', 'state.json', 'alerts.json'].map((name) =>
    site.read(`home/shop/${name}`),
  );
  expect(records[0]).toMatch(/"alert not delivered","data":\{"webhook":0,"kind":"unmuted"/);
  expect(records.join()).not.toContain('s3cret');
});

test('a deploy that a crash of the daemon cuts off is told by the next daemon', async () => {
  const hook = await startWebhook();
  const site = await createSite({ alerts: { webhooks: [{ url: hook.url }] } });
  const deploying = site.tryDeploy('v1', { waitFor: 'never' });
  await site.untilState('v1', 'starting');
  await site.killDaemon();
  expect((await deploying).code).toBe(1);
  await site.json('shutdown');
  expect(hook.labels()).toEqual(['Deploy failed']);
});

test('alerts test needs no daemon, and names a webhook by its index alone', async () => {
  const [hook, gone] = await Promise.all([startWebhook(), startWebhook((response) => response.writeHead(404).end())]);
  const urls = ['{{env.HOOK}}', gone.url, `http://127.0.0.1:${await freePort()}/s3cret`];
  const site = await createSite({ alerts: { webhooks: urls.map((url) => ({ url })) } });
  expect(await site.run('alerts', 'test')).toMatchObject({ code: 1, stderr: expect.stringContaining('{{env.HOOK}}') });

  site.env.HOOK = hook.url;
  expect(await site.run('alerts', 'test')).toMatchObject({
    code: 1,
    stderr: '',
    stdout: `✓ alerts.webhooks[0] (slack): Delivered.
✗ alerts.webhooks[1] (slack): It answered 404.
✗ alerts.webhooks[2] (slack): The request failed with ECONNREFUSED.\n`,
  });
  site.configure({ alerts: { webhooks: [{ url: hook.url, format: 'json' }] } });
  expect(await site.json('alerts', 'test')).toEqual({
    ok: true,
    webhooks: [{ index: 0, format: 'json', ok: true, error: null }],
  });
  expect(hook.labels()).toEqual(['Test', 'Test']);
});
