import { closeSync, existsSync, openSync } from 'node:fs';
import { basename, dirname } from 'node:path';

const LONGEST_PATH_BYTES = 107;

/**
 * Calls `use` with a name for the socket that fits the kernel's limit. Node would cut a longer path
 * short without a word, so such a socket is reached through a descriptor of its folder.
 */
export async function withSocketPath<Result>(path: string, use: (path: string) => Promise<Result>): Promise<Result> {
  if (Buffer.byteLength(path) <= LONGEST_PATH_BYTES) return use(path);
  const folder = openSync(dirname(path), 'r');
  try {
    const alias = `/proc/self/fd/${folder}/${basename(path)}`;
    if (Buffer.byteLength(alias) <= LONGEST_PATH_BYTES && existsSync(dirname(alias))) return await use(alias);
    throw new Error(`The socket path ${path} is longer than ${LONGEST_PATH_BYTES} bytes. Set a shorter control.path.`);
  } finally {
    closeSync(folder);
  }
}
