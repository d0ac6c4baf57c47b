import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Bundle } from '../family/builds.js';

/** The code of the installation that this command was run from. Whoever bundles this file maps `#runtime` too. */
export function ownBundle(version: string): Promise<Bundle> {
  return Bundle.load(dirname(createRequire(import.meta.url).resolve('#runtime/daemon.mjs')), version);
}
