import { expect, test } from 'vitest';
import { settled } from './fake-clock.js';
import { MemoryHost, outcomeOf } from './memory-host.js';
import { process, web } from './requests.js';

test('deploys take turns, and one that is cancelled while it waits never begins', async () => {
  const host = await MemoryHost.open();
  const endCheck = host.hold('check a/web');
  const cancel = new AbortController();
  const progress = [];
  const first = host.deploy('a');
  const second = outcomeOf(host.deploy('b', [web()], {}, { signal: cancel.signal }));
  const third = host.deploy('c', [web()], {}, { onProgress: ({ step }) => progress.push(step) });
  cancel.abort();
  expect(await second).toMatchObject({ code: 'CANCELLED' });
  expect(await host.newSteps()).toEqual(['start a/web', 'check a/web']);
  await Promise.all([endCheck(), first, third]);
  expect(host.releases).toEqual(['a stopped', 'c active']);
  expect(progress).toEqual(['queued', 'starting', 'health', 'healthy', 'switched', 'draining']);
});

test.each([
  ['check b/web', { code: 'CANCELLED' }, 'a/web'],
  ['route b/web', { activeReleaseId: 'b' }, 'b/web'],
])('a cancel during "%s" ends in %o', async (step, outcome, survivor) => {
  const host = await MemoryHost.open();
  await host.deploy('a');
  const endStep = host.hold(step);
  const cancel = new AbortController();
  const deploy = outcomeOf(host.deploy('b', [web()], {}, { signal: cancel.signal }));
  await settled();
  cancel.abort();
  await settled();
  await endStep();
  expect(await deploy).toMatchObject(outcome);
  expect([host.running, host.serving]).toEqual([[survivor], [survivor]]);
});

test('a deploy that is cancelled while it waits for a port says that it was cancelled', async () => {
  const host = await MemoryHost.open();
  const processes = [web({ port: { from: 4000, to: 4001 } })];
  host.hold('drain a/web');
  for (const id of 'ab') await host.deploy(id, processes);
  const cancel = new AbortController();
  const deploy = outcomeOf(host.deploy('c', processes, {}, { signal: cancel.signal }));
  await settled();
  cancel.abort();
  expect(await deploy).toMatchObject({ code: 'CANCELLED' });
});

test.each([
  ['rollback', (engine) => engine.rollback(), ['a/web']],
  ['stop', (engine) => engine.stop(), []],
  ['shutdown', (engine) => engine.halt({ comeBack: false }), []],
])('a %s cancels the running and the waiting deploy', async (name, command, running) => {
  const host = await MemoryHost.open();
  await host.deploy('a');
  host.hold('check b/web');
  const deploys = Promise.all([outcomeOf(host.deploy('b')), outcomeOf(host.deploy('c'))]);
  await settled();
  await command(host.engine);
  const cancelled = { code: 'CANCELLED', message: `The deploy was cancelled by a ${name}.` };
  expect(await deploys).toMatchObject([cancelled, cancelled]);
  expect([host.running, host.serving]).toEqual([running, running]);
});

test('a rollback to an unknown id cancels no deploy', async () => {
  const host = await MemoryHost.open();
  const endCheck = host.hold('check a/web');
  const deploy = host.deploy('a');
  await expect(host.engine.rollback({ releaseId: 'typo' })).rejects.toMatchObject({ code: 'NO_SUCH_RELEASE' });
  await endCheck();
  expect(await deploy).toMatchObject({ activeReleaseId: 'a' });
});

test('a rollback calls a draining release back, with its workers and singletons', async () => {
  const host = await MemoryHost.open();
  const processes = [web(), process('worker', 'companion', { nonBlockingDrain: true }), process('cron', 'singleton')];
  host.hold('drain a/web');
  for (const id of 'ab') await host.deploy(id, processes);
  expect(host.running).toEqual(['a/web', 'b/cron', 'b/web', 'b/worker']);
  await host.newSteps();
  expect(await host.engine.rollback()).toMatchObject({ activeReleaseId: 'a', previousReleaseId: 'b' });
  const steps = await host.newSteps();
  expect(steps.filter((step) => step.endsWith('a/web'))).toEqual(['check a/web', 'route a/web']);
  expect(host.running).toEqual(['a/cron', 'a/web', 'a/worker']);
});

test('a draining release that has gone bad is not called back, and keeps its deadline', async () => {
  const host = await MemoryHost.open();
  host.hold('drain a/web');
  for (const id of 'ab') await host.deploy(id);
  await host.clock.advance(10_000);
  host.failing.set('check a/web', 'answered 500.');
  await expect(host.engine.rollback()).rejects.toThrow('Rollback to a failed: web answered 500.');
  expect(host.engine.overview.releases[0]).toMatchObject({ state: 'draining', drainDeadline: 60_000 });
  expect(host.serving).toEqual(['b/web']);
});

test('a rollback starts a stopped release afresh, cuts a hook short and skips the gates', async () => {
  const host = await MemoryHost.open();
  const settings = { hooks: ['beforeStart', 'beforeSwitch', 'afterSwitch'] };
  await host.deploy('a', [web()], settings);
  host.hold('afterSwitch b');
  const deploy = host.deploy('b', [web()], settings);
  await host.newSteps();
  await host.engine.rollback();
  expect((await deploy).warnings).toEqual(['The afterSwitch hook did not finish.']);
  expect((await host.newSteps()).join(', ')).toBe(
    'start a/web, check a/web, route a/web, afterSwitch a, drain b/web, stop b/web',
  );
  expect(host.releases).toEqual(['b stopped', 'a active']);
});
