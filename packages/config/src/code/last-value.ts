import { realpathSync } from 'node:fs';
import { extname } from 'node:path';
import type { Environment } from '../config.js';
import { importsOf, OWN_PACKAGES } from './sources.js';

const PATH_MODULES = /^(node:)?(path|url)$/;
const OUTSIDE_WORLD =
  /\b(Date|Temporal|Intl|random|performance|crypto|fetch|navigator|global|globalThis|eval|Function|createRequire)\b|\bprocess\b(?!\.env\b)|\bimport\.meta\.resolve\b|\brequire\s*[^\s(]|\bmodule\b(?!\.exports\b)/;
const OWN_PLACE = /\bimport\.meta\b|\b__(dir|file)name\b|\b(resolve|relative|pathToFileURL)\b/;

let last: { key: string; value: unknown } | undefined;

/**
 * Spares the start of a child for a config that can only give what it gave the last time: the same text, with the same
 * environment, and with no word in it that could read a file, a clock or chance.
 */
export async function evaluateUnlessKnown(
  { path, code, env }: { path: string; code: string; env: Environment },
  evaluate: () => Promise<unknown>,
): Promise<unknown> {
  const isInert = (name: string | null): boolean =>
    name !== null && (PATH_MODULES.test(name) || OWN_PACKAGES.includes(name));
  const withoutComments = code.replace(/^\s*\/\/.*$/gm, '');
  if (OUTSIDE_WORLD.test(withoutComments) || !importsOf(code).every(isInert)) return evaluate();
  const key = JSON.stringify([code, env, OWN_PLACE.test(code) ? [path, realpathSync(path)] : extname(path)]);
  const known = last?.key === key ? last : { key, value: await evaluate() };
  last = known;
  return structuredClone(known.value);
}
