const TICK_MS = 100;
/** However many processes there are, only this many get the costly kind of check in one tick. */
const THOROUGH_PER_TICK = 10;

export type Check = (tick: { now: number; isThorough: boolean }) => void;

/** The one timer behind everything that has to be polled. It runs only while something does. */
export class Sweep {
  readonly #checks = new Set<Check>();
  #timer: NodeJS.Timeout | undefined;
  #ticks = 0;

  /** Returns the function that takes it off again. */
  add(check: Check): () => void {
    this.#checks.add(check);
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
    return () => {
      this.#checks.delete(check);
      if (this.#checks.size > 0) return;
      clearInterval(this.#timer);
      this.#timer = undefined;
    };
  }

  #tick(): void {
    const now = performance.now();
    const rounds = Math.ceil(this.#checks.size / THOROUGH_PER_TICK);
    let position = this.#ticks++;
    for (const check of this.#checks) check({ now, isThorough: position++ % rounds === 0 });
  }
}
