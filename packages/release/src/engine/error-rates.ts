import type { Traffic } from './interfaces.js';

export interface Tally {
  requests: number;
  errors: number;
}

/** The fewest errors that can condemn a canary, and how far above the active release's rate its own must be. */
const LEAST_ERRORS = 5;
const MARGIN = 0.01;
/** Standard deviations. The comparison is made again and again, so chance gets many tries. */
const Z = 3;

/** Adds up what some targets did since the last look. A request that had to avoid a target is one of its errors. */
export function addTraffic(tally: Tally, keys: string[], before: Traffic, after: Traffic): void {
  for (const key of keys) {
    const gain = (name: 'requests' | 'errors' | 'diverted'): number =>
      Math.max(0, (after.targets[key]?.[name] ?? 0) - (before.targets[key]?.[name] ?? 0));
    tally.requests += gain('requests') + gain('diverted');
    tally.errors += gain('errors') + gain('diverted');
  }
}

/** Whether even the low end of the canary's Wilson score interval is above the active release's rate. */
export function isClearlyWorse({ requests, errors }: Tally, active: Tally): boolean {
  if (errors < LEAST_ERRORS) return false;
  const total = Math.max(requests, errors);
  const spread = Z * Math.sqrt((errors * (total - errors)) / total + Z ** 2 / 4);
  const lowEnd = (errors + Z ** 2 / 2 - spread) / (total + Z ** 2);
  return lowEnd > active.errors / Math.max(1, active.requests) + MARGIN;
}

export function describeTally({ requests, errors }: Tally): string {
  return `${errors} of ${requests} requests`;
}
