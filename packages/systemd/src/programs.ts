import { execFile, type ExecFileOptions } from 'node:child_process';

const TIMEOUT_MS = 60_000;

export type Outcome = { ok: true; stdout: string } | { ok: false; stdout: string; why: string };

/** Runs a program with no shell. It never rejects. */
export function run([program = '', ...args]: string[], options: ExecFileOptions = {}): Promise<Outcome> {
  return new Promise((resolve) => {
    execFile(program, args, { timeout: TIMEOUT_MS, ...options, encoding: 'utf8' }, (error, stdout, stderr) => {
      if (!error) return resolve({ ok: true, stdout });
      const silent = error.code === 'ENOENT' ? `${program} is not installed.` : error.message.trim();
      resolve({ ok: false, stdout, why: stderr.trim() || silent });
    });
  });
}
