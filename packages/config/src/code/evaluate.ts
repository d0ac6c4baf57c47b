import { realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { refusal } from '../errors.js';
import { isRecord } from '../files/document.js';
import { toPlainData } from '../files/plain-data.js';
import {
  assertParses,
  COMMONJS_PARAMETERS,
  importsOf,
  OWN_EXPORTS,
  OWN_MODULE_URL,
  OWN_PACKAGES,
  readSource,
  type Source,
} from './sources.js';

const OWN_IMPORT = /^([ \t]*import\s[^"'`;]*?from\s*)(["'])(?:cutover|@cutover\/config)\2/gm;

let evaluations = 0;

/** Runs a code config in this process. `loadWithImports` is called for one that imports other files. */
export async function evaluate(
  path: string,
  loadWithImports: (path: string, source: Source) => Promise<unknown>,
): Promise<unknown> {
  const file = realpathSync(path);
  const source = await readSource(file);
  let exported: unknown;
  try {
    exported = await (runAlone(file, source) ?? loadWithImports(file, source));
  } catch (error) {
    if (error instanceof SyntaxError) await assertParses(path, source.code);
    throw error;
  }
  const wrapped = isRecord(exported) && (source.format === 'module' || 'default' in exported);
  const config = await (wrapped ? (exported as { default?: unknown }).default : exported);
  if (config === undefined || (isRecord(config) && Object.keys(config).length === 0)) {
    throw refusal(path, 'It exports no config.', 'Write "export default { processes: [...] }", or set module.exports.');
  }
  return toPlainData(path, typeof config === 'function' ? await (config as () => unknown)() : config);
}

/** Most configs import no other file. They need no loader hooks, which would start a thread. */
function runAlone(file: string, { format, code }: Source): Promise<unknown> | undefined {
  if (format === 'commonjs') {
    const alone = importsOf(code).every((name) => name !== null && (isBuiltin(name) || OWN_PACKAGES.includes(name)));
    return alone && !/\bimport\s*\(/.test(code) ? Promise.resolve(runCommonJs(file, code)) : undefined;
  }
  const linked = code.replace(OWN_IMPORT, `$1"${OWN_MODULE_URL}"`);
  const alone = importsOf(linked).every((name) => name !== null && (isBuiltin(name) || name === OWN_MODULE_URL));
  if (!alone || /\bimport\.meta\.resolve\b|\bcreateRequire\b/.test(code)) return undefined;
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
  // The prelude shares the first line, so line numbers hold. The count keeps the module cache out of it.
  const whole = `Object.assign(import.meta, ${JSON.stringify(meta)});${linked}\n//# sourceURL=${meta.url}`;
  return import(`data:text/javascript;base64,${Buffer.from(whole).toString('base64')}#${evaluations++}`);
}

function runCommonJs(file: string, code: string): unknown {
  const real = createRequire(file);
  const load = Object.assign((name: string): unknown => (OWN_PACKAGES.includes(name) ? OWN_EXPORTS : real(name)), real);
  const module = { exports: {} };
  const run = compileFunction(code, COMMONJS_PARAMETERS, { filename: file });
  run.call(module.exports, module.exports, load, module, file, dirname(file));
  return module.exports;
}
