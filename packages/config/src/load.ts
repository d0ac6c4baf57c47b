import { resolve } from 'node:path';
import type { Config } from './config.js';
import { refusal } from './errors.js';
import { readConfigDocument, type ReadOptions } from './files/read-document.js';
import { MAX_PROCESSES } from './limits.js';
import { locationOf } from './location.js';
import { configSchema } from './schema/config-schema.js';
import { crossCheck } from './validation/cross-checks.js';
import { fill, type Written } from './validation/fill.js';
import { overlaps, toConfigError } from './validation/findings.js';
import { normalise } from './validation/normalise.js';
import { checkShape, prepareShapeCheck, removeMistakes } from './validation/shape.js';

export type LoadOptions = ReadOptions;

/** Reads the config afresh and fills it in. Rejects with a `ConfigError` that lists every mistake. */
export async function loadConfig(configPath: string, options: LoadOptions): Promise<Config> {
  const path = resolve(configPath);
  // The schema compiles while the child starts.
  setTimeout(prepareShapeCheck).unref();
  const { value, lines } = await readConfigDocument(path, options);
  if (Array.isArray(value.processes) && value.processes.length > MAX_PROCESSES) {
    const message = `processes has ${value.processes.length} entries; the limit is ${MAX_PROCESSES}.`;
    throw refusal(path, message, 'Split them over several apps.');
  }

  const { location, findings: misplaced } = locationOf(path, value, options.env);
  const written = normalise(configSchema, value);
  const misshapen = checkShape(written);
  // What is sound is still cross-checked, so that one run shows every mistake.
  removeMistakes(written, misshapen);
  const config = fill(path, written as Written, location);
  const further = [...misplaced, ...crossCheck(config, written as Written)].filter(
    ({ key, restsOn = [] }) =>
      ![key, ...restsOn].some((basis) => misshapen.some((mistake) => overlaps(mistake, basis))),
  );
  const findings = [...misshapen, ...further];
  if (findings.length > 0) throw toConfigError(path, findings, lines);
  return config;
}
