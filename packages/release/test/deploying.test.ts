import { expect, test } from 'vitest';
import { settled } from './fake-clock.js';
import { MemoryHost, outcomeOf } from './memory-host.js';
import { process, web } from './requests.js';

const db = process('db', 'service', { port: { from: 5000, to: 5009 }, checked: true });
const worker = process('worker', 'companion');
const cron = process('cron', 'singleton');
const hooks = ['beforeStart', 'beforeSwitch', 'afterSwitch', 'onFailure'];

test('roles start and stop in their order, whatever the order of the list', async () => {
  const host = await MemoryHost.open();
  const all = [cron, web(), worker, process('broker', 'handoff'), db];
  await host.deploy('a', all);
  expect((await host.newSteps()).join(', ')).toBe(
    'start a/db, check a/db, start a/broker, start a/worker, start a/web, check a/web, route a/web, start a/cron',
  );

  const [endDrain, endWorker] = [host.hold('drain a/web'), host.hold('stop a/worker')];
  expect(await host.deploy('b', all)).toEqual({ activeReleaseId: 'b', previousReleaseId: 'a', warnings: [] });
  expect((await host.newSteps()).join(', ')).toBe(
    'start b/broker, start b/worker, start b/web, check b/web, route b/web, drain a/web, stop a/cron, start b/cron',
  );
  await endDrain();
  expect(await host.newSteps()).toEqual(['stop a/worker', 'stop a/web']);
  await endWorker();
  expect(await host.newSteps()).toEqual(['stop a/broker']);
  expect(host.running).toEqual(['a/db', 'b/broker', 'b/cron', 'b/web', 'b/worker']);
  expect(host.releases).toEqual(['a stopped', 'b active']);
});

test("a singleton's long stop holds up its successor, but neither the answer nor the next deploy", async () => {
  const host = await MemoryHost.open();
  await host.deploy('a', [web(), cron]);
  const endStop = host.hold('stop a/cron');
  const deploys = Promise.all([host.deploy('b', [web(), cron]), host.deploy('c', [web(), cron])]);
  await host.clock.advance(5000);
  expect((await deploys)[1].warnings).toEqual(['cron starts once the old one has finished stopping.']);
  expect(host.running).toEqual(['a/cron', 'c/web']);
  await endStop();
  expect(host.running).toEqual(['c/cron', 'c/web']);
});

test('a failed deploy stops the services that it started, and no other', async () => {
  const host = await MemoryHost.open();
  await host.deploy('a', [web(), db]);
  host.failing.set('check b/web', 'answered 500.');
  await expect(host.deploy('b', [web(), db, process('cache', 'service'), worker, cron])).rejects.toMatchObject({
    code: 'DEPLOY_FAILED',
    message: 'Deploy of b failed: web answered 500.',
    output: ['output of b/web'],
  });
  expect(host.steps).toContain('start b/cache');
  expect(host.steps).not.toContain('route b/web');
  expect(host.running).toEqual(['a/db', 'a/web']);
});

test('a deploy does not take over the service of a failed release that is still stopping', async () => {
  const host = await MemoryHost.open();
  host.failing.set('check a/web', 'answered 500.');
  const endStop = host.hold('stop a/worker');
  const failed = outcomeOf(host.deploy('a', [web(), db, worker]));
  await host.deploy('b', [web(), db]);
  await endStop();
  await host.clock.advance(15_000);
  expect(await failed).toMatchObject({ code: 'DEPLOY_FAILED' });
  expect(host.running).toEqual(['b/db', 'b/web']);
});

test('each replica of a service is started once', async () => {
  const host = await MemoryHost.open();
  const processes = [web(), { ...db, replicas: 2 }];
  await host.deploy('a', processes);
  await host.deploy('b', processes);
  expect(host.running).toEqual(['a/db#0', 'a/db#1', 'b/web']);
});

test('a release with nothing to route to is switched to all the same', async () => {
  const host = await MemoryHost.open();
  await host.deploy('a', [worker]);
  expect(host.releases).toEqual(['a active']);
});

test('a process that exits while starting fails the deploy without waiting for its check', async () => {
  const host = await MemoryHost.open();
  host.hold('check a/web');
  const deploy = outcomeOf(host.deploy('a'));
  await settled();
  host.crash('a/web');
  expect((await deploy).message).toBe('Deploy of a failed: web exited with code 1 while starting.');
});

test('a switch that fails is taken back, and the release drains before it stops', async () => {
  const host = await MemoryHost.open();
  await host.deploy('a');
  host.failing.set('route b/web', 'no answer');
  await expect(host.deploy('b')).rejects.toThrow('Traffic could not be switched: no answer');
  expect(host.steps.slice(-4)).toEqual(['route b/web', 'route a/web', 'drain b/web', 'stop b/web']);
});

test('a range with no free port refuses the deploy and names what holds it', async () => {
  const host = await MemoryHost.open();
  const processes = [web({ port: { from: 4000, to: 4001 } })];
  host.takenPorts.add(4000);
  await host.deploy('a', processes);
  await expect(host.deploy('b', processes)).rejects.toThrow('4000-4001 is used up by release a (active)');
  expect(host.releases).toEqual(['a active']);
});

test('hooks run around the start and the switch, and one that fails after the switch is a warning', async () => {
  const host = await MemoryHost.open();
  host.failing.set('afterSwitch a', 'exited with code 2');
  const { warnings } = await host.deploy('a', [web()], { hooks });
  expect(host.steps.join(', ')).toBe(
    'beforeStart a, start a/web, check a/web, beforeSwitch a, route a/web, afterSwitch a',
  );
  expect(warnings).toEqual(['The afterSwitch hook exited with code 2.']);
});

test.each(['beforeStart', 'beforeSwitch'])('a %s hook that fails ends the deploy', async (hook) => {
  const host = await MemoryHost.open();
  await host.deploy('a');
  host.failing.set(`${hook} b`, 'exited with code 2');
  await expect(host.deploy('b', [web()], { hooks })).rejects.toMatchObject({
    message: `Deploy of b failed: The ${hook} hook exited with code 2.`,
    output: [`output of ${hook}`],
  });
  expect(host.steps).toContain('onFailure b');
  expect(host.steps).not.toContain('route b/web');
  expect(host.running).toEqual(['a/web']);
});

test('only so many stopped releases are kept, and failures do not push them out', async () => {
  const host = await MemoryHost.open();
  const settings = { retention: { keep: 2, maxAgeMs: 0 } };
  for (const id of 'abcd') await host.deploy(id, [web()], settings);
  for (const id of 'xyz') {
    host.failing.set(`check ${id}/web`, 'answered 500.');
    await outcomeOf(host.deploy(id, [web()], settings));
  }
  expect(host.releases).toEqual(['b stopped', 'c stopped', 'd active', 'y failed', 'z failed']);
  expect(host.forgotten).toEqual(['a/web', 'x/web']);
});

test('a stopped release is forgotten with age, a live one never', async () => {
  const host = await MemoryHost.open();
  host.hold('drain b/web');
  for (const id of 'abc') await host.deploy(id, [web()], { retention: { keep: 10, maxAgeMs: 20_000 } });
  await host.clock.advance(20_000);
  expect(host.releases).toEqual(['a stopped', 'b draining', 'c active']);
  await host.clock.advance(5000);
  expect(host.releases).toEqual(['b draining', 'c active']);
});
