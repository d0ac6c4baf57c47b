import { setTimeout as delay } from 'node:timers/promises';

export interface Measurement {
  /** Tells a process from the one that it has replaced. */
  pid: number | null;
  cpuSeconds: number | null;
  rssBytes: number;
}

export interface UsageReading extends Measurement {
  /** Of one core. Null for a process that the measurement before did not have. */
  cpuPercent: number | null;
}

interface Round {
  clockMs: number;
  readings: Map<string, UsageReading>;
}

/** The kernel counts CPU time in steps of 10 ms, so a shorter span says little. */
const SHORTEST_SPAN_MS = 250;
const LONGEST_SPAN_MS = 90_000;

/** Measures only when it is asked, and works out each process's share of a core since it was last asked. */
export class UsageMeter {
  readonly #measure: () => Promise<Map<string, Measurement>>;
  #last: Round | undefined;
  #underWay: Promise<Round> | undefined;

  constructor(measure: () => Promise<Map<string, Measurement>>) {
    this.#measure = measure;
  }

  /** With no recent measurement to compare with, it takes two. Callers that come close together share one. */
  async read(): Promise<Map<string, UsageReading>> {
    return (await (this.#underWay ??= this.#refresh().finally(() => (this.#underWay = undefined)))).readings;
  }

  async #refresh(): Promise<Round> {
    let before = this.#last;
    const ageMs = performance.now() - (before?.clockMs ?? -Infinity);
    if (before && ageMs < SHORTEST_SPAN_MS) return before;
    if (ageMs > LONGEST_SPAN_MS) {
      before = await this.#round(undefined);
      if (before.readings.size > 0) await delay(SHORTEST_SPAN_MS);
    }
    return (this.#last = await this.#round(before));
  }

  async #round(before: Round | undefined): Promise<Round> {
    const measurements = await this.#measure();
    const clockMs = performance.now();
    const spanMs = clockMs - (before?.clockMs ?? 0);
    const readings = [...measurements].map(
      ([key, now]) => [key, { ...now, cpuPercent: shareOf(before?.readings.get(key), now, spanMs) }] as const,
    );
    return { clockMs, readings: new Map(readings) };
  }
}

function shareOf(earlier: Measurement | undefined, now: Measurement, spanMs: number): number | null {
  if (earlier?.pid !== now.pid || earlier.cpuSeconds === null || now.cpuSeconds === null) return null;
  // An orphan that ends takes its time out of the sum.
  const usedMs = Math.max(0, now.cpuSeconds - earlier.cpuSeconds) * 1000;
  return Math.round((usedMs / spanMs) * 1000) / 10;
}
