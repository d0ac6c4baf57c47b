import { lstatSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { createSite, npm, ROOT, succeed } from '../kit/index.ts';
import { expectDemoToPass } from './checks.ts';

// It builds a clone from nothing, so it runs once, in the form that has most to go wrong. It sees only what is committed.
test('the demo runs from a global install of the git URL', { timeout: 600_000 }, async () => {
  const site = await createSite(null);
  const commit = (await succeed('git', ['rev-parse', 'HEAD'], { cwd: ROOT })).trim();
  const url = `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${commit}`;
  // Servers often set NODE_ENV, and the build needs its development packages all the same.
  await npm(['install', '--global', '--prefix', site.path('prefix'), url], site.directory, { NODE_ENV: 'production' });
  expect(lstatSync(site.path('prefix/lib/node_modules/cutover')).isDirectory()).toBe(true);
  await expectDemoToPass(site, site.path('prefix/bin/cutover'));
});
