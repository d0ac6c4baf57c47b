import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { RecipeContext } from './api.js';

const QUOTED_LINES = 20;
const LONGEST_LINE = 2000;
const MAX_STDOUT_LENGTH = 16 * 1024 * 1024;

/** The `exec` of a context, which hands each line of output to `onLine`. */
export function createExec(onLine: (line: string) => void, signal?: AbortSignal): RecipeContext['exec'] {
  return async (program, args, { cwd, env, quiet } = {}) => {
    signal?.throwIfAborted();
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
    const last: string[] = [];
    let stdout = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      if (stdout.length < MAX_STDOUT_LENGTH) stdout += text;
    });
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (whole) => {
        const line = whole.slice(0, LONGEST_LINE);
        if (last.push(`  ${line}`) > QUOTED_LINES) last.shift();
        if (!quiet) onLine(line);
      });
    }
    const interrupt = (): void => void child.kill();
    signal?.addEventListener('abort', interrupt);
    const failure = await new Promise<string | undefined>((resolve) => {
      child.on('error', ({ message }) => resolve(`could not be started in ${cwd ?? 'this folder'}: ${message}`));
      // What it has started may hold the pipes open for long.
      child.on('exit', () => signal?.aborted && resolve('was interrupted'));
      child.on('close', (code, killer) => {
        resolve(code === 0 ? undefined : killer ? `was killed by ${killer}` : `exited with code ${code}`);
      });
    });
    signal?.removeEventListener('abort', interrupt);
    if (failure === undefined) return stdout;
    throw new Error([`${program} ${failure}.`, ...(last.length > 0 ? ['', 'Last output:', ...last] : [])].join('\n'));
  };
}
