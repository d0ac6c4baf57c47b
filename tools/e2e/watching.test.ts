import { expect, test } from 'vitest';
import { createSite, until } from '../kit/index.ts';

const autoRollback = { windowMs: '10m', checkEveryMs: 100 };
const canary = { steps: [{ percent: 10, durationMs: '10m' }] };

/** Resolves once `deploy --watch` of v2 is watching. */
async function watch(config) {
  const site = await createSite(config);
  await site.deploy('v1');
  const { child, done } = site.start([...site.deployArgs('v2'), '--watch']);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  await until(() => stderr.includes('Watching'), 'the watch to begin');
  return { site, done };
}

test('a shutdown ends the watch, which starts no daemon again', async () => {
  const { site, done } = await watch({ autoRollback });
  await site.json('shutdown');
  expect(await done).toMatchObject({ code: 1 });
  await expect.poll(() => site.processes()).toEqual([]);
});

test('a canary that is stopped is no success', async () => {
  const { site, done } = await watch({ canary });
  await site.json('stop', '--release-id', 'v2');
  expect(await done).toMatchObject({ code: 1, stderr: expect.stringContaining('v2 was stopped') });
});

test('a later deploy with the same id ends the watch', async () => {
  const { site, done } = await watch({ autoRollback });
  await site.deploy('v2');
  expect(await done).toMatchObject({ code: 0, stderr: expect.stringContaining('Another deploy has taken the place') });
});

test('a promoted canary is still watched while the next one runs', async () => {
  const { site, done } = await watch({ autoRollback, canary });
  await site.json('promote');
  await site.deploy('v3');
  site.write('v2/unhealthy');
  expect(await done).toMatchObject({ code: 1, stderr: expect.stringContaining('v2 was rolled back to v1') });
  await site.untilState('v2', 'failed');
  expect((await site.run('logs')).stdout).toContain('release v2 (failed)');
});

test('it says so when the standby is stopped before the window ends', async () => {
  const { site, done } = await watch({ autoRollback });
  await site.json('stop', '--release-id', 'v1');
  expect(await done).toMatchObject({ code: 0, stderr: expect.stringContaining('ended early') });
});
