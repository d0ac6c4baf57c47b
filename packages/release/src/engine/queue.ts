import { ReleaseError } from '../errors.js';

export interface Turn {
  /** Aborts, with a ReleaseError as its reason, when the command is cancelled. */
  signal: AbortSignal;
  /** Aborts when the cancelling comes from another command, which is waiting for this one to end. */
  displaced: AbortSignal;
}

interface Entry {
  kind: string;
  cancelled: AbortController;
  displaced: AbortController;
}

/** Commands that change releases take turns here. */
export class CommandQueue {
  readonly #entries = new Set<Entry>();
  #last: Promise<unknown> = Promise.resolve();

  get busy(): boolean {
    return this.#entries.size > 0;
  }

  /** Whether a command of one of these kinds runs or waits. */
  has(kinds: string[]): boolean {
    return [...this.#entries].some(({ kind }) => kinds.includes(kind));
  }

  /** A command that is cancelled while it waits is rejected at once, and never runs. */
  run<Result>(
    kind: string,
    signal: AbortSignal | undefined,
    command: (turn: Turn) => Promise<Result>,
  ): Promise<Result> {
    const entry: Entry = { kind, cancelled: new AbortController(), displaced: new AbortController() };
    const turn: Turn = { signal: entry.cancelled.signal, displaced: entry.displaced.signal };
    const cancel = (): void => entry.cancelled.abort(new ReleaseError('CANCELLED', `The ${kind} was cancelled.`));
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel);
    this.#entries.add(entry);

    let begun = false;
    const result = this.#last
      .then(() => {
        turn.signal.throwIfAborted();
        begun = true;
        return command(turn);
      })
      .finally(() => {
        signal?.removeEventListener('abort', cancel);
        this.#entries.delete(entry);
      });
    this.#last = result.catch(() => undefined);
    return new Promise((resolve, reject) => {
      result.then(resolve, reject);
      turn.signal.addEventListener('abort', () => {
        if (!begun) reject(turn.signal.reason as Error);
      });
    });
  }

  /** Cancels the running and waiting commands of these kinds, and says whether there were any. */
  displace(kinds: string[], by: string): boolean {
    const entries = [...this.#entries].filter(({ kind }) => kinds.includes(kind));
    for (const { kind, cancelled, displaced } of entries) {
      cancelled.abort(new ReleaseError('CANCELLED', `The ${kind} was cancelled by ${by}.`));
      displaced.abort();
    }
    return entries.length > 0;
  }
}
