import type { RestartPolicy } from '../spec.js';

/** With no limit to count toward, crashes matter only to the backoff, which is past any cap by then. */
const MAX_REMEMBERED = 200;

export type Verdict = { crashes: number[] } & ({ kind: 'restart'; delayMs: number } | { kind: 'give-up' });

/** Decides what follows a crash at `now`, given the earlier ones that led to a restart. */
export function judgeCrash(policy: RestartPolicy | undefined, earlier: number[], now: number): Verdict {
  const { delayMs = 1000, maxRestarts = Infinity, windowMs = 0, backoffFactor = 1, maxDelayMs = 0 } = policy ?? {};
  const counted = earlier.filter((time) => windowMs === 0 || now - time < windowMs);
  if (counted.length >= maxRestarts) return { kind: 'give-up', crashes: counted };
  const remembered = maxRestarts >= Number.MAX_SAFE_INTEGER ? MAX_REMEMBERED : Math.ceil(maxRestarts);
  return {
    kind: 'restart',
    delayMs: Math.min(delayMs && delayMs * backoffFactor ** counted.length, maxDelayMs || Infinity),
    crashes: [...counted, now].slice(-remembered),
  };
}
