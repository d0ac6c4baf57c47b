import { mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { appPath, createSite, has, kill, NOTHING_LOST, succeed } from '../kit/index.ts';

const FIXTURES = join(import.meta.dirname, 'fixtures');

test.each(readdirSync(FIXTURES))('a state folder of %s opens whole', async (format) => {
  const site = await createSite();
  const places = { '/srv/shop': site.directory, '/usr/bin/node': process.execPath, '/srv/web.mjs': appPath('web.mjs') };
  for (const name of readdirSync(join(FIXTURES, format), { recursive: true }).filter((each) =>
    each.endsWith('.json'),
  )) {
    const text = readFileSync(join(FIXTURES, format, name), 'utf8').replace(
      /\/srv\/shop|\/usr\/bin\/node|\/srv\/web.mjs/g,
      (place) => places[place],
    );
    // The variable by which the site finds its processes.
    site.write(`home/shop/${name}`, text.replace('"LEDGER": "ledger"', `"LEDGER": ${JSON.stringify(site.env.LEDGER)}`));
  }
  for (const name of ['v1', 'v2']) site.release(name);

  const status = await site.json('ensure-daemon');
  expect(status.releases.map(({ releaseId, state }) => `${releaseId} ${state}`)).toEqual([
    'v1 stopped',
    'v2 active',
    'v3 failed',
  ]);
  expect((await site.get('/env')).json().env).toMatchObject({ CUTOVER_RELEASE_ID: 'v2', GREETING: 'stored' });
  expect((await site.json('history')).map(({ result }) => result)).toEqual(['success', 'success', 'failed']);
  expect((await site.json('rollback')).activeReleaseId).toBe('v1');
});

test('a truncated state file is set aside, the last good copy is used, and an event says so', async () => {
  const site = await createSite();
  await site.deploy('v1');
  await site.killEverything();
  truncateSync(site.path('home/shop/state.json'), 100);
  await site.json('ensure-daemon');
  expect((await site.serving()).release).toBe('v1');
  const [{ data }] = await site.events('state file damaged');
  expect([data.usedLastGoodCopy, statSync(data.setAside).size]).toEqual([true, 100]);
});

test('a state file of a newer format is refused and left as it is', async () => {
  const site = await createSite();
  const text = '{"format": 999, "future": true}';
  site.write('home/shop/state.json', text);
  expect(await site.run('ensure-daemon')).toMatchObject({ code: 1, stderr: expect.stringContaining('has format 999') });
  expect(site.read('home/shop/state.json')).toBe(text);
  expect(site.processes()).toEqual([]);
});

test.runIf(has('root', 'mount'))(
  'on a full disk traffic goes on, the state stays whole, and a deploy fails cleanly',
  async () => {
    const site = await createSite();
    mkdirSync(site.path('home'));
    await succeed('mount', ['-t', 'tmpfs', '-o', 'size=8m', 'tmpfs', site.path('home')]);
    try {
      await site.deploy('v1');
      const state = site.read('home/shop/state.json');
      const load = site.load({ clients: 4, methods: ['GET'] });
      expect(() => writeFileSync(site.path('home/ballast'), Buffer.alloc(9 * 1024 * 1024))).toThrow(/ENOSPC/);

      expect(await site.tryDeploy('v2')).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('the disk is full'),
      });
      expect((await site.killDaemon()).activeReleaseId).toBe('v1');
      await kill((await site.serving()).pid);
      await load.advance(100);
      expect(site.read('home/shop/state.json')).toBe(state);
      expect(site.appPids()).toHaveLength(1);

      site.remove('home/ballast');
      await site.deploy('v3');
      expect(await load.stop()).toEqual(NOTHING_LOST);
    } finally {
      await succeed('umount', ['--lazy', site.path('home')]);
    }
  },
);
