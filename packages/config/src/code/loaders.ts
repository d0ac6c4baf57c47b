import Module, { createRequire, register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  assertParses,
  OWN_EXPORTS,
  OWN_MODULE_URL,
  OWN_PACKAGES,
  readSource,
  readSourceNow,
  type Source,
} from './sources.js';

type Compilable = Module & { _compile(code: string, path: string): unknown };
type Loader = (module: Compilable, path: string) => unknown;

// Text, so that it survives bundling. It runs in Node's loader thread, and asks this thread for the user's own files.
const HOOKS = `
let port;
export function initialize(data) { port = data.port; }
export async function resolve(name, context, next) {
  if (${JSON.stringify(OWN_PACKAGES)}.includes(name)) return { url: ${JSON.stringify(OWN_MODULE_URL)}, shortCircuit: true };
  const others = name.startsWith('.') ? [name.replace(/js$/, 'ts'), name + '.ts', name + '.js', name + '/index.ts'] : [];
  let failure;
  for (const candidate of [name, ...others]) {
    try { return await next(candidate, context); } catch (error) { failure ??= error; }
  }
  throw failure;
}
export async function load(url, context, next) {
  const own = /^file:.*\\.[cm]?[jt]s$/i.test(url) && !url.includes('/node_modules/');
  if (!own) return next(url, context);
  const { port1, port2 } = new MessageChannel();
  port.postMessage({ url, reply: port2 }, [port2]);
  const { format, code } = await new Promise((resolve) => port1.once('message', resolve));
  port1.close();
  return { format, source: format === 'module' ? code : undefined, shortCircuit: true };
}`;

/** Loads a config that imports other files. It changes this process's loaders for good, so only the child calls it. */
export async function extendLoaders(path: string, source: Source): Promise<unknown> {
  const load = createRequire(path);
  extendRequire(load);
  if (source.format === 'commonjs' && !/\bimport\s*\(/.test(source.code)) return load(path);
  const modules = extendImport();
  try {
    return source.format === 'commonjs' ? await load(path) : await import(pathToFileURL(path).href);
  } catch (error) {
    if (error instanceof SyntaxError) for (const [file, code] of modules) await assertParses(file, code);
    throw error;
  }
}

function extendRequire(load: NodeJS.Require): void {
  const prototype = Module.prototype as { require: (this: Module, name: string) => unknown };
  const original = prototype.require;
  prototype.require = function (name) {
    return OWN_PACKAGES.includes(name) ? OWN_EXPORTS : original.call(this, name);
  };
  const loaders = load.extensions as unknown as Record<string, Loader>;
  const standard = loaders['.js'];
  for (const extension of ['.js', '.ts', '.cts']) {
    loaders[extension] = (module, path) =>
      path.includes('/node_modules/') ? standard?.(module, path) : module._compile(readSourceNow(path).code, path);
  }
}

/** Returns the code of the user's modules, as they are loaded. */
function extendImport(): Map<string, string> {
  const modules = new Map<string, string>();
  const { port1, port2 } = new MessageChannel();
  port1.on('message', ({ url, reply }: { url: string; reply: typeof port2 }) => {
    // A failure is an unhandled rejection, which the evaluator reports.
    void readSource(fileURLToPath(url)).then((source) => {
      modules.set(fileURLToPath(url), source.code);
      reply.postMessage(source);
    });
  });
  register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, { data: { port: port2 }, transferList: [port2] });
  return modules;
}
