import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';

/** Looks for a program as exec does. */
export function findProgram(name: string, env = process.env, cwd = '/'): string | undefined {
  const folders = name.includes('/') ? [''] : (env.PATH ?? '/usr/bin:/bin').split(':');
  return folders.map((folder) => resolve(cwd, folder, name)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
