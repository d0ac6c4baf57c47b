const WINDOW_MS = 60_000;
const MAX_KEYS = 10_000;

/** Counts by key, a minute at a time. */
export class RateLimit {
  readonly #windows = new Map<string, { endsAt: number; count: number }>();

  constructor(private readonly limit: number) {}

  /** Counts one more, and returns by how many the limit is now exceeded. */
  count(key: string): number {
    const now = performance.now();
    // The oldest window comes first.
    for (const [old, { endsAt }] of this.#windows) {
      if (endsAt > now && this.#windows.size < MAX_KEYS) break;
      this.#windows.delete(old);
    }
    const window = this.#windows.get(key) ?? { endsAt: now + WINDOW_MS, count: 0 };
    this.#windows.set(key, window);
    return ++window.count - this.limit;
  }
}
