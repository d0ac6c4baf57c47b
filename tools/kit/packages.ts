import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { succeed } from './processes.ts';
import { ROOT } from './site.ts';

/** npm as from a shell: `npm test` hands down variables that point at this checkout. */
export function npm(args, cwd, env = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD|NODE_ENV|VITEST)/.test(name),
  );
  const quick = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };
  return succeed('npm', args, { cwd, env: { ...Object.fromEntries(inherited), ...quick, ...env } });
}

/** Packs the CLI as it was last built, and resolves with the tarball's path. A build would pull it from under other tests. */
export async function packCli(folder) {
  mkdirSync(folder, { recursive: true });
  const report = await npm(['pack', '--ignore-scripts', '--json', '--pack-destination', folder], ROOT);
  return join(folder, JSON.parse(report)[0].filename);
}

/** Makes the folder an empty ES module project, and runs `npm install` there. */
export async function installInProject(folder, ...args) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await npm(['install', ...args], folder);
}

/** Installs the packed CLI into a new project in the folder, and resolves with its entry point, as for `site.cli`. */
export async function installPackedCli(folder) {
  await installInProject(folder, '--offline', await packCli(folder));
  return join(folder, 'node_modules/.bin/cutover');
}
