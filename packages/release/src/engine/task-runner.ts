import type { Task } from '../machine/tasks.js';

interface Run {
  /** Unset once it has been aborted. */
  edition: string | undefined;
  controller: AbortController;
  done: Promise<void>;
}

/** Keeps what is going on equal to a list of tasks. */
export class TaskRunner {
  readonly #runs = new Map<string, Run>();

  /** `perform` never rejects. */
  constructor(private readonly perform: (task: Task, signal: AbortSignal) => Promise<void>) {}

  align(tasks: Task[]): void {
    const wanted = new Map(tasks.map((task) => [task.subject, task]));
    for (const [subject, run] of this.#runs) {
      if (wanted.get(subject)?.edition === run.edition) continue;
      run.edition = undefined;
      run.controller.abort();
    }
    for (const task of tasks) if (this.#runs.get(task.subject)?.edition === undefined) this.#start(task);
  }

  /** Resolves when the subject's task, even an aborted one, has ended. */
  async finished(subject: string): Promise<void> {
    await this.#runs.get(subject)?.done;
  }

  #start(task: Task): void {
    const controller = new AbortController();
    // A stop must not overtake the start that it undoes.
    const done = this.finished(task.subject)
      .then(() => (controller.signal.aborted ? undefined : this.perform(task, controller.signal)))
      .then(() => {
        if (this.#runs.get(task.subject) === run) this.#runs.delete(task.subject);
      });
    const run: Run = { edition: task.edition, controller, done };
    this.#runs.set(task.subject, run);
  }
}
