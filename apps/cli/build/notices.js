import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/**
 * The licence of each third-party package in the CLI's bundle, as esbuild's metafile lists it. The daemon comes
 * bundled already, so all that it depends on is counted.
 */
export function thirdPartyNotices(metafile, daemonFolder) {
  const packages = dependencyTree(daemonFolder);
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder) packages.set(folder, readManifest(folder));
  }
  const notices = [...packages]
    .filter(([, { name }]) => !name.startsWith('@cutover/'))
    .map(([folder, manifest]) => `${manifest.name} ${manifest.version}\n\n${licenceOf(folder, manifest)}\n`);
  const heading = 'Cutover is bundled from these packages, each under its own licence.\n';
  return [heading, ...new Set(notices.sort())].join(`\n${'-'.repeat(80)}\n\n`);
}

function dependencyTree(folder, found = new Map()) {
  if (found.has(folder)) return found;
  const manifest = readManifest(folder);
  found.set(folder, manifest);
  // `require.resolve` would refuse a package that does not export its package.json.
  const places = createRequire(join(folder, 'package.json')).resolve.paths('any-package');
  for (const name of Object.keys(manifest.dependencies ?? {})) {
    dependencyTree(realpathSync(places.map((place) => join(place, name)).find(existsSync)), found);
  }
  return found;
}

function licenceOf(folder, { name, license, author }) {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length > 0) return files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n');
  if (!license) throw new Error(`${name} states no licence, so it cannot be bundled. Use another package.`);
  const by = author ? ` Its author is ${author.name ?? author}.` : '';
  return `It has no licence file. Its package.json names the licence ${license}.${by}`;
}
