import { expect, test } from 'vitest';
import { createSite, NOTHING_LOST, web, worker } from '../kit/index.ts';

const address = (index) => ({ 'x-forwarded-for': `203.0.${index >> 8}.${index & 255}` });
const visit = (site, headers) => site.get('/', { headers });
const sideOf = (response) => response.headers['x-release'];
const visitAll = (site, headersOf) =>
  Promise.all(Array.from({ length: 300 }, (_, index) => visit(site, headersOf(index))));
const shareOf = (sides) => sides.filter((side) => side === 'v2').length / sides.length;

test('a canary gets its share, its clients stay, and singletons move at promotion', async () => {
  const site = await createSite({ processes: [web(), worker('cron', { policy: 'singleton' })] });
  await site.deploy('v1');
  const load = site.load({ clients: 8, webSockets: 1 });
  expect(await site.deploy('v2', undefined, '--canary', '20')).toMatchObject({
    activeReleaseId: 'v1',
    canary: { releaseId: 'v2', percent: 20 },
  });
  const first = await visitAll(site, address);
  const sides = first.map(sideOf);
  // Five standard deviations each way.
  expect(shareOf(sides)).toSatisfy((share) => share > 0.085 && share < 0.315);

  await site.killDaemon();
  await site.json('upgrade', '--force');
  expect((await visitAll(site, address)).map(sideOf)).toEqual(sides);
  const moved = (index) => ({ ...address(index + 1000), cookie: first[index].headers['set-cookie'][0].split(';')[0] });
  expect((await visitAll(site, moved)).map(sideOf)).toEqual(sides);

  await site.json('canary', '60');
  const wider = (await visitAll(site, address)).map(sideOf);
  expect(shareOf(wider)).toSatisfy((share) => share > 0.455 && share < 0.745);
  expect(sides.filter((side, index) => side === 'v2' && wider[index] !== 'v2')).toEqual([]);
  expect(await site.status()).toMatchObject({
    canary: { percent: 60 },
    singletons: [{ process: { cwd: site.path('v1') } }],
  });

  expect(await site.json('promote')).toMatchObject({ activeReleaseId: 'v2', previousReleaseId: 'v1' });
  await site.untilState('v1', 'stopped');
  expect(await site.status()).toMatchObject({ canary: null, singletons: [{ process: { cwd: site.path('v2') } }] });
  expect(await load.stop()).toEqual(NOTHING_LOST);
});

test('at 0 only the preview token reaches it, and abort or rollback takes it out', async () => {
  const site = await createSite();
  await site.deploy('v1');
  const { previewToken } = (await site.deploy('v2', undefined, '--canary', '0')).canary;
  expect(shareOf((await visitAll(site, address)).map(sideOf))).toBe(0);
  expect(sideOf(await visit(site, { 'x-cutover-preview': previewToken }))).toBe('v2');
  expect(sideOf(await site.get(`/?cutover_preview=${previewToken}`))).toBe('v2');
  expect(sideOf(await visit(site, { 'x-cutover-preview': `${previewToken}x` }))).toBe('v1');
  expect(site.read('home/shop/state.json') + site.read('home/shop/events.jsonl')).not.toContain(previewToken);

  expect(await site.json('abort')).toMatchObject({ abortedReleaseId: 'v2' });
  expect(sideOf(await visit(site, { 'x-cutover-preview': previewToken }))).toBe('v1');
  await site.deploy('v3', undefined, '--canary', '100');
  expect(await site.json('rollback')).toMatchObject({
    activeReleaseId: 'v1',
    warnings: ['The canary v3 was aborted.'],
  });
  await expect.poll(() => site.appPids()).toHaveLength(1);
});

test('steps advance by themselves, and abort a canary that fails more than the active release', async () => {
  const site = await createSite({ canary: { steps: [25, 75].map((percent) => ({ percent, durationMs: 700 })) } });
  await site.deploy('v1');
  const load = site.load({ methods: ['GET'], clients: 8 });
  expect(await site.deploy('v2', undefined, '--watch')).toMatchObject({
    activeReleaseId: 'v2',
    previousReleaseId: 'v1',
  });
  expect(await site.events('canary changed')).toMatchObject([{ data: { releaseId: 'v2', percent: 75 } }]);

  site.configure({ canary: { steps: [{ percent: 100, durationMs: '10m' }] } });
  site.write('v3/failing');
  expect(await site.tryDeploy('v3', undefined, '--watch')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/v3 was aborted\. It failed \d+ of \d+ requests, and the active release 0 of/),
  });
  await site.untilState('v3', 'failed');
  expect(await site.deploy('v4', undefined, '--no-canary')).toMatchObject({ activeReleaseId: 'v4' });
  expect(await load.stop()).toEqual(NOTHING_LOST);
});

test('a bad share, and a command with no canary, are refused and change nothing', async () => {
  const site = await createSite();
  expect((await site.tryDeploy('v1', undefined, '--canary', '10')).stderr).toContain('needs an active release');
  await site.deploy('v1');
  const before = site.read('home/shop/state.json');
  for (const [args, message] of [
    [['deploy', '--canary', '101'], 'from 0 to 100'],
    [['deploy', '--canary=-1'], 'from 0 to 100'],
    [['canary', 'half'], 'from 0 to 100'],
    [['canary', '10'], 'There is no canary'],
    [['promote'], 'There is no canary'],
    [['abort'], 'There is no canary'],
  ]) {
    const { code, stderr } = await site.run(...args);
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
  }
  await expect(site.control.call('deploy', { releasePath: '.', canary: true })).rejects.toThrow('percentage or false');
  expect(site.read('home/shop/state.json')).toBe(before);
});
