const SLICE_MS = 4;
const MIN_REST_MS = 5;
const MAX_REST_MS = 40;

/** Gives turns to all who have output to read, and rests four times as long as it works, however much there is. */
export class Pump {
  readonly #waiting = new Set<() => void>();
  #isScheduled = false;
  #restUntil = 0;

  request(turn: () => void): void {
    this.#waiting.add(turn);
    this.#schedule();
  }

  cancel(turn: () => void): void {
    this.#waiting.delete(turn);
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setTimeout(() => this.#work(), Math.max(0, this.#restUntil - performance.now()));
  }

  #work(): void {
    const began = performance.now();
    for (const turn of [...this.#waiting]) {
      if (this.#waiting.delete(turn)) turn();
      if (performance.now() - began > SLICE_MS) break;
    }
    const ended = performance.now();
    this.#restUntil = ended + Math.min(MAX_REST_MS, Math.max(MIN_REST_MS, 4 * (ended - began)));
    this.#isScheduled = false;
    if (this.#waiting.size > 0) this.#schedule();
  }
}
