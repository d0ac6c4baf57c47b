import { expect, test } from 'vitest';
import { settled } from './fake-clock.js';
import { MemoryHost, outcomeOf } from './memory-host.js';
import { process, web } from './requests.js';

const autoRollback = {
  windowMs: 60_000,
  checkEveryMs: 1000,
  failThreshold: 2,
  errorRate: { percent: 50, minRequests: 10 },
};
const canary = { steps: [{ percent: 10, durationMs: 1000 }] };

async function openWith(settings, processes = [web()]) {
  const host = await MemoryHost.open();
  await host.deploy('a');
  await host.deploy('b', processes, settings);
  return host;
}

async function crashTwice(host, label) {
  for (let crashes = 0; crashes < 2; crashes++) {
    host.crash(label)();
    await settled();
  }
}

test.each([
  ['failed probes', (host) => host.failing.set('probe b/web', 'answered 500'), '2 health checks in a row'],
  ['errors', (host) => host.counted.set('b/web', { requests: 10, errors: 5 }), '5 of 10 requests'],
  ['crashes', (host) => crashTwice(host, 'b/web'), 'crashed 2 times'],
])('%s roll a release back, also under a later engine', async (_, sicken, reason) => {
  const host = await openWith({ autoRollback });
  await host.restartEngine();
  await sicken(host);
  await host.clock.advance(2000);
  expect(host.releases).toEqual(['a active', 'b failed']);
  expect(host.engine.overview.history.at(-1).reason).toContain(reason);
});

test('a release stays when its standby fails the probes too', async () => {
  const host = await openWith({ autoRollback });
  host.failing.set('probe a/web', 'answered 500').set('probe b/web', 'answered 500');
  await host.clock.advance(60_000);
  expect(host.releases).toEqual(['a stopped', 'b active']);
});

test('a release that goes bad in the hook after its automatic promotion is rolled back at once', async () => {
  const host = await openWith({ autoRollback, canary, hooks: ['afterSwitch'] }, [web(), process('jobs', 'companion')]);
  const endHook = host.hold('afterSwitch b');
  await host.clock.advance(1000);
  await crashTwice(host, 'b/jobs');
  await endHook();
  expect(host.releases).toEqual(['a active', 'b failed']);
});

test.each([
  ['an abort', (engine) => engine.guards.abort()],
  ['a rollback', (engine) => engine.rollback()],
])('%s overtakes a promotion that waits its turn', async (_, callOff) => {
  const host = await openWith({ canary });
  host.hold('check c/web');
  const deploy = outcomeOf(host.deploy('c'));
  await host.clock.advance(1000);
  await callOff(host.engine);
  expect(await deploy).toMatchObject({ code: 'CANCELLED' });
  expect(await host.newSteps()).not.toContain('route b/web');
  expect(host.releases).toEqual(['a active', 'b stopped', 'c failed']);
});

test('a rollback or an abort that meets an automatic rollback goes back no further', async () => {
  const host = await openWith({});
  await host.deploy('c', [web()], { autoRollback });
  const endSwitch = host.hold('route b/web');
  await crashTwice(host, 'c/web');
  const [rollback, abort] = [host.engine.rollback(), outcomeOf(host.engine.guards.abort())];
  await endSwitch();
  expect(await rollback).toMatchObject({ activeReleaseId: 'b', warnings: ['An automatic rollback came first.'] });
  expect((await abort).message).toContain('a rollback to b came first');
});

test('an automatic rollback does not wait for a scaling', async () => {
  const host = await openWith({ autoRollback });
  host.hold('check b/web#1');
  const scaling = outcomeOf(host.engine.scale('web', 2));
  await settled();
  await crashTwice(host, 'b/web');
  expect(host.releases).toEqual(['a active', 'b failed']);
  expect(await scaling).toMatchObject({ code: 'CANCELLED' });
});

test('an automatic rollback that the router refuses waits for a new verdict', async () => {
  const host = await openWith({ autoRollback });
  host.failing.set('route a/web', 'no answer').set('probe b/web', 'answered 500');
  await host.clock.advance(2000);
  expect((await host.newSteps()).filter((step) => step === 'route a/web')).toHaveLength(2);
  host.failing.delete('route a/web');
  await host.clock.advance(2000);
  expect(host.releases).toEqual(['a active', 'b failed']);
});

test('a canary that clearly fails more often is aborted', async () => {
  const host = await openWith({ canary });
  host.counted.set('a/web', { requests: 900 }).set('b/web', { requests: 100, errors: 20 });
  await host.clock.advance(1000);
  expect(host.releases).toEqual(['a active', 'b failed']);
});

test.each([
  [{ autoRollback }, 'b/web'],
  [{ canary }, 'a/web'],
])('after a reboot with %o only %s runs', async (settings, survivor) => {
  const host = await openWith(settings);
  await host.restartEngine(() => host.reboot());
  await host.clock.advance(60_000);
  expect(host.running).toEqual([survivor]);
});

test('a release that was rolled back does not stand by, and the rollback is not watched', async () => {
  const host = await MemoryHost.open();
  for (const id of ['a', 'b']) await host.deploy(id, [web()], { autoRollback });
  await host.engine.rollback();
  await settled();
  expect(host.releases).toEqual(['a active', 'b stopped']);
  expect(host.engine.overview.watch).toBeNull();
});
