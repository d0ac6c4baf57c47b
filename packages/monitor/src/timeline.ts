import type { Reading } from './counters.js';
import { percentileOf } from './percentile.js';

/** What happened between two readings. */
export interface Sample {
  /** When it ended, in ISO 8601. */
  at: string;
  requests: number;
  /** The 5xx that clients got. */
  errors: number;
  /** Failovers. */
  hiddenErrors: number;
  p50Ms: number | null;
  p95Ms: number | null;
  p99Ms: number | null;
  /** The requests of each release that had any. */
  byRelease: Record<string, number>;
}

const MAX_SAMPLES = 600;
const RATE_WINDOW_MS = 60_000;

/** The last 600 differences between readings: ten minutes, at one a second. */
export class Timeline {
  readonly #entries: { sample: Sample; lengthMs: number }[] = [];
  #previous: { reading: Reading; clockMs: number } | undefined;

  /** Oldest first. */
  get samples(): Sample[] {
    return this.#entries.map(({ sample }) => sample);
  }

  get latest(): Sample | null {
    return this.#entries.at(-1)?.sample ?? null;
  }

  /** The first reading only sets the start. `clockMs` is from a clock that never jumps. */
  add(reading: Reading, clockMs: number = performance.now()): void {
    const previous = this.#previous;
    this.#previous = { reading, clockMs };
    if (!previous) return;
    this.#entries.push({ sample: sampleBetween(previous.reading, reading), lengthMs: clockMs - previous.clockMs });
    if (this.#entries.length > MAX_SAMPLES) this.#entries.shift();
  }

  /** Over the last minute, or as much of it as there is. Without a release, that of all requests. */
  requestsPerSecond(release?: string): number {
    let requests = 0;
    let coveredMs = 0;
    for (const { sample, lengthMs } of this.#entries.toReversed()) {
      if (coveredMs >= RATE_WINDOW_MS) break;
      coveredMs += lengthMs;
      if (release === undefined) requests += sample.requests;
      else if (Object.hasOwn(sample.byRelease, release)) requests += sample.byRelease[release] ?? 0;
    }
    return coveredMs > 0 ? Math.round((requests / coveredMs) * 100_000) / 100 : 0;
  }
}

function sampleBetween(before: Reading, after: Reading): Sample {
  const growth = (now: number, earlier = 0): number => Math.max(0, now - earlier);
  const { requests, statuses, failovers, latency } = after.totals;
  const counts = latency.counts.map((count, bucket) => growth(count, before.totals.latency.counts[bucket]));
  const percentile = (percent: number): number | null => percentileOf({ boundsMs: latency.boundsMs, counts }, percent);
  const earlier = new Map(before.releases.map(({ release, counters }) => [release, counters.requests]));
  const shares = after.releases.map(
    ({ release, counters }) => [release, growth(counters.requests, earlier.get(release))] as const,
  );
  return {
    at: new Date().toISOString(),
    requests: growth(requests, before.totals.requests),
    errors: growth(statuses['5xx'], before.totals.statuses['5xx']),
    hiddenErrors: growth(failovers, before.totals.failovers),
    p50Ms: percentile(50),
    p95Ms: percentile(95),
    p99Ms: percentile(99),
    byRelease: Object.fromEntries(shares.filter(([, share]) => share > 0)),
  };
}
