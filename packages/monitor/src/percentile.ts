import type { Latency } from './counters.js';

/** An estimate in milliseconds, which takes a bucket's requests to be spread evenly. It is at most the last bound. */
export function percentileOf({ boundsMs, counts }: Omit<Latency, 'sumMs'>, percent: number): number | null {
  let rank = (counts.reduce((sum, count) => sum + count, 0) * percent) / 100;
  for (const [bucket, count] of counts.entries()) {
    if (count > 0 && rank <= count) {
      const lower = boundsMs[bucket - 1] ?? 0;
      const upper = boundsMs[bucket] ?? lower;
      return Math.round((lower + ((upper - lower) * rank) / count) * 100) / 100;
    }
    rank -= count;
  }
  return null;
}
