import { expect, test } from 'vitest';
import { settled } from './fake-clock.js';
import { MemoryHost, outcomeOf } from './memory-host.js';
import { process, web } from './requests.js';

const WITH_STAND_IN = [
  ...['start a/stand-in', 'check a/stand-in', 'route a/stand-in', 'drain a/web', 'restart a/web'],
  ...['check a/web', 'route a/web', 'drain a/stand-in', 'stop a/stand-in'],
];

async function hostWith(...processes) {
  const host = await MemoryHost.open();
  await host.deploy('a', processes);
  await host.newSteps();
  return host;
}

/** Without the tables that only add or remove a target that is down. */
const changes = (steps) =>
  steps.filter((step, index) => step !== (steps.slice(0, index).findLast(isRoute) ?? 'route a/web'));
const isRoute = (step) => step.startsWith('route');

test('a stand-in carries the traffic while the only replica restarts', async () => {
  const host = await hostWith(web());
  expect(await host.engine.restart({ processId: 'web' })).toEqual(['web']);
  expect(changes(await host.newSteps())).toEqual(WITH_STAND_IN);
  expect(host.forgotten).toEqual(['a/stand-in']);
});

test('a replica that fails its liveness probe restarts in the same way', async () => {
  const host = await hostWith(web({ watched: true }));
  host.turnUnhealthy('a/web');
  expect(changes(await host.newSteps())).toEqual(WITH_STAND_IN);
});

test('a restart is called off when the stand-in is not healthy', async () => {
  const host = await hostWith(web());
  host.failing.set('check a/stand-in', 'answered 500.');
  await expect(host.engine.restart({ processId: 'web' })).rejects.toThrow('The running process was left alone.');
  expect(await host.newSteps()).not.toContain('restart a/web');
  expect([host.running, host.serving]).toEqual([['a/web'], ['a/web']]);
});

test('several replicas restart one at a time', async () => {
  const host = await hostWith(web({ replicas: 2 }));
  expect(await host.engine.restart({ policy: 'proxied' })).toEqual(['web#0', 'web#1']);
  const steps = await host.newSteps();
  expect(steps.filter((step) => /^(re)?start/.test(step))).toEqual(['restart a/web#0', 'restart a/web#1']);
  expect(steps).not.toContain('route nowhere');
});

test('with no selection, all but the proxied process restart', async () => {
  const host = await hostWith(web(), process('worker', 'companion'), process('db', 'service'));
  await host.engine.restart();
  expect(await host.newSteps()).toEqual(['restart a/db', 'restart a/worker']);
  await expect(host.engine.restart({ processId: 'wrker' })).rejects.toThrow('Choose from: db, worker, web.');
});

test('a rollback cuts nothing that is open on a stand-in of the release that it calls back', async () => {
  const host = await hostWith(web());
  const endRestart = host.hold('restart a/web');
  const endDrain = host.hold('drain a/stand-in');
  const restart = outcomeOf(host.engine.restart({ processId: 'web' }));
  await settled();
  await host.deploy('b');
  await Promise.all([endRestart(), restart]);
  host.hold('check a/stand-in');
  await host.engine.rollback();
  await settled();
  expect(host.running).toEqual(['a/stand-in', 'a/web']);
  await endDrain();
  expect([host.running, host.serving]).toEqual([['a/web'], ['a/web']]);
});

test('after a crash a replica gets traffic only once it is healthy, and a check that fails at once is paced', async () => {
  const host = await hostWith(web());
  host.failing.set('check a/web', 'is not healthy: another program is listening.');
  host.crash('a/web')();
  await host.clock.advance(3000);
  expect((await host.newSteps()).filter((step) => step === 'check a/web')).toHaveLength(4);
  expect(host.serving).toEqual([]);
  expect(host.engine.overview.problems).toEqual(['web is not healthy: another program is listening.']);
  host.failing.clear();
  await host.clock.advance(1000);
  expect(host.serving).toEqual(['a/web']);
});
