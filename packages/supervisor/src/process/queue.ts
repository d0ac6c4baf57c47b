import { SupervisorError } from '../errors.js';

/** `isWanted` turns false when a stop is ordered after the step was, or the supervisor lets go. */
export type Step = (isWanted: () => boolean) => Promise<void>;

/** Takes the steps for one key one at a time. A start that was ordered before a stop does not happen after it. */
export class Queue {
  #length = 0;
  #last: Promise<unknown> = Promise.resolve();
  #stopsOrdered = 0;

  constructor(
    private readonly key: string,
    private readonly detached: AbortSignal,
  ) {}

  add(step: Step): Promise<void> {
    const isWanted = this.ticket();
    this.#length++;
    const done = this.#last.then(async () => {
      try {
        this.detached.throwIfAborted();
        await step(isWanted);
      } catch (error) {
        throw this.detached.aborted ? this.detached.reason : error;
      } finally {
        this.#length--;
      }
    });
    this.#last = done.catch(() => {});
    return done;
  }

  async settled(): Promise<void> {
    while (this.#length > 0) await this.#last;
  }

  cancelStarts(): void {
    this.#stopsOrdered++;
  }

  ticket(): () => boolean {
    const stopsBefore = this.#stopsOrdered;
    return () => this.#stopsOrdered === stopsBefore && !this.detached.aborted;
  }

  assertWanted(isWanted: () => boolean): void {
    if (!isWanted()) throw new SupervisorError('CANCELLED', `${this.key} was stopped before it could start.`);
  }
}
