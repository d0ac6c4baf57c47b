import { readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createSite, installPackedCli, NOTHING_LOST, ROOT, succeed } from '../kit/index.ts';

const EXAMPLE = join(ROOT, 'docs/examples/plugin');

test('docs/plugins.md shows the example as it is', () => {
  const page = readFileSync(join(ROOT, 'docs/plugins.md'), 'utf8');
  for (const name of ['package.json', 'recipe.js']) expect(page).toContain(readFileSync(join(EXAMPLE, name), 'utf8'));
});

test('the example plugin is installed from its tarball, and deploys under load', async () => {
  const site = await createSite({ tarball: { build: 'test ! -e broken || { echo No such module; exit 2; }' } });
  site.cli = await installPackedCli(site.path('installation'));
  const options = { cwd: site.directory, env: site.env };
  await succeed('npm', ['pack', EXAMPLE], options);
  for (const [id, file] of Object.entries({ v1: 'fine', v2: 'fine', v3: 'broken' })) {
    site.write(`source-${id}/${file}`);
    await succeed('tar', ['-czf', `${id}.tgz`, '-C', `source-${id}`, '.'], options);
  }
  expect(await site.json('plugins', 'install', './cutover-plugin-tarball-1.0.0.tgz')).toEqual({
    plugins: ['cutover-plugin-tarball'],
  });

  expect((await site.run('tarball', 'deploy', 'v1.tgz')).stdout).toBe(`v1 is live on port ${site.port}.\n`);
  const load = site.load({ clients: 8 });
  expect(await site.json('tarball', 'deploy', 'v2.tgz')).toMatchObject({ activeReleaseId: 'v2' });
  expect(readlinkSync(site.path('current'))).toBe(site.path('home/shop/releases/v2'));
  await load.advance(50, 'v2');

  expect((await site.run('tarball', 'deploy', 'v3.tgz')).stderr).toMatch(/sh exited with code 2[^]*No such module/);
  expect(site.list('home/shop/releases')).toEqual(['v1', 'v2']);
  await site.json('rollback');
  expect(readlinkSync(site.path('current'))).toBe(site.path('home/shop/releases/v1'));
  await load.advance(50, 'v1');
  expect(await load.stop()).toEqual(NOTHING_LOST);

  expect(await site.json('plugins', 'uninstall', 'cutover-plugin-tarball')).toEqual({ plugins: [] });
  expect((await site.run('validate')).stdout).toContain('tarball is not a known key');
});
