import { setTimeout } from 'node:timers/promises';
import type { Clock } from './interfaces.js';

/** Node runs a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  async sleep(ms, signal) {
    let left = ms;
    do {
      await setTimeout(Math.max(0, Math.min(left, LONGEST_TIMER_MS)), undefined, { signal });
      left -= LONGEST_TIMER_MS;
    } while (left > 0);
  },
};

/** Runs `work` with a signal that aborts with `signal` or after `ms`, and leaves no timer or listener behind. */
export async function withDeadline<Result>(
  { clock, ms, signal }: { clock: Clock; ms: number; signal?: AbortSignal },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const bounded = new AbortController();
  const abort = (): void => bounded.abort();
  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);
  clock.sleep(ms, bounded.signal).then(abort, abort);
  try {
    return await work(bounded.signal);
  } finally {
    signal?.removeEventListener('abort', abort);
    abort();
  }
}
