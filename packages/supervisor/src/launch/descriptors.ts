import { readdirSync } from 'node:fs';
import { hasProc, readProc } from '../tree/proc.js';

const O_CLOEXEC = 0o2000000;
let suspects: number[] | undefined;

/**
 * Our descriptors, beyond 0 to 2, that a child would inherit. Node marks those it opens close-on-exec, and those it
 * inherits up to 15. A higher one, such as a deploy script's lock on 200, stays open.
 */
export function leakingDescriptors(): number[] {
  suspects ??= hasProc() ? readdirSync('/proc/self/fd').map(Number) : [];
  suspects = suspects.filter((descriptor) => {
    const flags = /^flags:\s+(\d+)/m.exec(readProc(`self/fdinfo/${descriptor}`))?.[1];
    return descriptor > 2 && flags !== undefined && (parseInt(flags, 8) & O_CLOEXEC) === 0;
  });
  return suspects;
}
