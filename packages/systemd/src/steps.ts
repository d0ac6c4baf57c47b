import { chmod, chown, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Account } from './accounts.js';
import { hasErrno, InstanceError } from './errors.js';
import { systemctl } from './systemctl.js';

/** One change to the host. What has an `owner` is private to it; the rest everyone may read. */
export type Step =
  | { action: 'write'; path: string; text: string; owner?: Account }
  | { action: 'create'; path: string; owner: Account }
  | { action: 'delete'; path: string }
  | { action: 'systemctl'; args: string[] };

export async function carryOut(steps: Step[]): Promise<void> {
  const umask = process.umask(0o022);
  try {
    for (const step of steps) await take(step);
  } catch (error) {
    if (!hasErrno(error, 'EACCES', 'EPERM')) throw error;
    throw new InstanceError('FORBIDDEN', `${(error as Error).message}. Run this as root, or add --dry-run.`);
  } finally {
    process.umask(umask);
  }
}

/** The steps as they may be shown: a private file holds secrets. */
export function withoutSecrets(steps: Step[]): Step[] {
  return steps.map((step) => (step.action === 'write' && step.owner ? { ...step, text: '[hidden]\n' } : step));
}

async function take(step: Step): Promise<void> {
  if (step.action === 'systemctl') return systemctl(step.args);
  const { path } = step;
  if (step.action === 'delete') return rm(path, { recursive: true, force: true });
  await mkdir(dirname(path), { recursive: true });
  const { owner } = step;
  if (step.action === 'create') {
    await mkdir(path);
    await chmod(path, 0o700);
    return chown(path, step.owner.uid, step.owner.gid);
  }
  const staged = `${path}.${process.pid}`;
  try {
    await writeFile(staged, step.text, { mode: owner ? 0o600 : 0o644, flush: true });
    if (owner) await chown(staged, owner.uid, owner.gid);
    await rename(staged, path);
  } finally {
    await rm(staged, { force: true });
  }
}
