import type { Config, Environment } from '../config.js';
import { refusal } from '../errors.js';
import { MAX_ISSUES, MAX_PROCESSES } from '../limits.js';
import { locationOf } from '../location.js';
import { configSchema } from '../schema/config-schema.js';
import { crossCheck } from './cross-checks.js';
import { fill, type Written } from './fill.js';
import { overlaps, toConfigError } from './findings.js';
import { normalise } from './normalise.js';
import { checkShape, removeMistakes } from './shape.js';

/** Turns what a file holds into a filled config, or throws a `ConfigError` that lists every mistake. */
export function validate(
  path: string,
  { value, lines }: { value: Record<string, unknown>; lines?: Map<string, number> },
  env: Environment,
): Config {
  if (Array.isArray(value.processes) && value.processes.length > MAX_PROCESSES) {
    const message = `processes has ${value.processes.length} entries; the limit is ${MAX_PROCESSES}.`;
    throw refusal(path, message, 'Split them over several apps.');
  }
  const written = normalise(configSchema, value);
  const misshapen = checkShape(written);
  if (misshapen.length > MAX_ISSUES) throw toConfigError(path, misshapen, lines);

  // What is sound is still cross-checked, so that one run shows every mistake.
  removeMistakes(written, misshapen);
  const { location, findings: misplaced } = locationOf(path, written as Record<string, unknown>, env);
  const config = fill(path, written as Written, location);
  const further = [...misplaced, ...crossCheck(config, written as Written)].filter(
    ({ key, restsOn = [] }) =>
      ![key, ...restsOn].some((basis) => misshapen.some((mistake) => overlaps(mistake, basis))),
  );
  const findings = [...misshapen, ...further];
  if (findings.length > 0) throw toConfigError(path, findings, lines);
  return config;
}
