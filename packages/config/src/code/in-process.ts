import { dirname } from 'node:path';
import type { Environment } from '../config.js';
import type { ReadOptions } from '../files/read-document.js';
import { EVALUATION_TIMEOUT_MS } from '../limits.js';
import { evaluate } from './evaluate.js';
import { explain, timedOut } from './failures.js';
import { importsOf, OWN_PACKAGES } from './sources.js';

const QUIET_MODULES = /^(node:)?(path|url|os|fs|fs\/promises)$/;
const UNRULY =
  /\b(console|setTimeout|setInterval|setImmediate|fetch|globalThis|writeSync|watch|Atomics)\s*[.([]|\bwhile\s*\(|\bfor\s*\([^)]*;|\bprocess\s*(\[|\.(?!(env|cwd|platform|arch|execPath|getuid)\b)\w)|=\s*process\b(?!\.)/;

/** Whether the code shows no way to print, exit, spin or leave something running. It guards against accidents only. */
export function isTame(code: string): boolean {
  const known = (name: string | null): boolean =>
    name !== null && (QUIET_MODULES.test(name) || OWN_PACKAGES.includes(name));
  return importsOf(code).every(known) && !UNRULY.test(code);
}

/** Saves the start of a child. The config sees the folder and environment that it would see there. */
export async function evaluateHere(path: string, options: ReadOptions): Promise<unknown> {
  const { timeoutMs = EVALUATION_TIMEOUT_MS } = options;
  const leave = enter(dirname(path), options.env);
  let timer: NodeJS.Timeout | undefined;
  try {
    const deadline = new Promise(
      (_, reject) => (timer = setTimeout(() => reject(timedOut(path, timeoutMs)), timeoutMs)),
    );
    const evaluation = evaluate(path, async () => {
      const { evaluateInChild } = await import('./child.js');
      return { default: await evaluateInChild(path, options) };
    });
    return await Promise.race([evaluation, deadline]);
  } catch (error) {
    throw explain(path, error);
  } finally {
    clearTimeout(timer);
    leave();
  }
}

function enter(directory: string, env: Environment): () => void {
  const before = { env: process.env, directory: currentDirectory() };
  process.chdir(directory);
  process.env = { ...env };
  return () => {
    process.env = before.env;
    if (before.directory) process.chdir(before.directory);
  };
}

function currentDirectory(): string | undefined {
  try {
    return process.cwd();
  } catch {
    // It has been deleted, as old release folders are.
    return undefined;
  }
}
