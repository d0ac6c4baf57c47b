import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Replaces a private file in one step. After a crash or a power cut it holds the old text or the new. */
export async function writeDurably(path: string, text: string): Promise<void> {
  const temporary = `${path}.new`;
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    // Made afresh, so that a link or a looser mode left under that name has no effect.
    await rm(temporary, { force: true });
    await synced(temporary, 'wx', text);
    await rename(temporary, path);
    await synced(dirname(path), 'r');
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    const { code, message } = error as NodeJS.ErrnoException;
    const full = code === 'ENOSPC' || code === 'EDQUOT';
    const why = full ? 'the disk is full. Free some space and try again' : message;
    throw new Error(`Could not write ${path}: ${why}.`, { cause: error });
  }
}

async function synced(path: string, flags: string, text?: string): Promise<void> {
  const file = await open(path, flags, 0o600);
  try {
    if (text !== undefined) await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}
