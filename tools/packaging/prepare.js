// npm runs this before it packs the root, which an install from git does too. It may import nothing but Node's modules.
import { spawnSync } from 'node:child_process';
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

// How the outer npm was called must not reach the build's own installs. Its registry, cache and proxy must.
const OUTER_SETTING =
  /^npm_config_(global|location|dry_run|json|force|omit|include|only|production|package_lock|save)$/i;

const { npm_execpath: caller = '', npm_config_ignore_scripts: ignoreScripts } = process.env;
// The build begins with `pnpm install`, which runs this script again. npm 10 runs it despite --ignore-scripts.
if (!basename(caller).startsWith('pnpm') && ignoreScripts !== 'true') {
  undoGlobalLinkToClone();
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_SETTING.test(name)));
  // Stdout is npm's, for the tarball's name or its JSON.
  const { status, error } = spawnSync('npm', ['run', '-s', 'build'], { env, stdio: ['ignore', 2, 2] });
  if (error) throw error;
  process.exitCode = status ?? 1;
}

/**
 * For a git URL, npm runs `npm install` in a temporary clone, and passes --global on to it. That links the clone
 * where the package is about to be unpacked, so the files would be deleted with the clone. The link is there by the
 * time npm packs the clone, and an empty folder is what npm expects in its place.
 */
function undoGlobalLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  const clone = process.cwd();
  if (!prefix || isInnerInstall || !basename(clone).startsWith('git-clone')) return;
  const destination = join(prefix, 'lib/node_modules', name);
  if (!lstatSync(destination, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(destination) !== clone) return;
  unlinkSync(destination);
  mkdirSync(destination);
}
