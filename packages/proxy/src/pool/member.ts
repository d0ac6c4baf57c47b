import type { ChildProcess } from 'node:child_process';
import type { Commands } from '../control/protocol.js';
import type { Connections } from '../routing/table.js';
import type { Channel } from './channel.js';
import { recordedPid, removeWorkerFiles } from './socket-directory.js';
import { settlesWithin } from './waiting.js';
import { signalProcess, waitUntilGone } from './worker-process.js';

export interface Contact {
  path: string;
  channel: Channel;
  /** Only for a worker that this pool spawned. */
  child?: ChildProcess;
}

interface Supervision {
  ackTimeoutMs: number;
  onRetiring: () => void;
  onUnresponsive: () => void;
}

const COUNT_TIMEOUT_MS = 1_000;
const KILL_TIMEOUT_MS = 2_000;

/** One worker, as the pool sees it. A worker that stops answering is killed, so no request waits for ever. */
export class Member {
  state: 'joining' | 'accepting' | 'retiring' = 'joining';
  pid: number | undefined;
  build = '';
  readonly joinedAt = performance.now();
  readonly #contact: Contact;
  readonly #supervision: Supervision;
  #lastCounts: Connections = {};
  #killed: Promise<void> | undefined;

  constructor(contact: Contact, supervision: Supervision) {
    this.#contact = contact;
    this.#supervision = supervision;
    contact.channel.onRetiring = () => {
      if (this.state === 'retiring') return;
      this.state = 'retiring';
      supervision.onRetiring();
    };
    // Without this, a stuck worker would be noticed only at the next switch.
    const beat = (): void => void this.ask('hello', {}).catch(() => {});
    const heartbeat = setInterval(beat, supervision.ackTimeoutMs / 2).unref();
    void contact.channel.closed.then(() => clearInterval(heartbeat));
  }

  get spawned(): boolean {
    return this.#contact.child !== undefined;
  }

  async identify(): Promise<void> {
    const identity = await this.ask('hello', {});
    if (!identity) return;
    this.pid = identity.pid;
    this.build = identity.build;
    if (identity.retiring) this.state = 'retiring';
  }

  /** Resolves with `undefined` if the worker is gone, which settles any question as well as an answer does. */
  async ask<Type extends keyof Commands>(
    type: Type,
    fields: Commands[Type]['fields'],
  ): Promise<Commands[Type]['result'] | undefined> {
    const { answer } = this.#contact.channel.send(type, fields);
    if (!(await settlesWithin(answer, this.#supervision.ackTimeoutMs))) {
      if (!this.#killed) this.#supervision.onUnresponsive();
      await this.kill();
    }
    return answer;
  }

  /** Leaves a stuck worker to the heartbeat. One of an older build may not know the question, and gives `undefined`. */
  askPatiently<Type extends keyof Commands>(
    type: Type,
    fields: Commands[Type]['fields'],
  ): Promise<Commands[Type]['result'] | undefined> {
    return this.#contact.channel.send(type, fields).answer.catch(() => undefined);
  }

  /** A worker that is slow to answer is counted as it last reported. */
  async connections(): Promise<Connections> {
    const counted = this.ask('connections', {}).then((counts) => (this.#lastCounts = counts ?? {}));
    await settlesWithin(counted, COUNT_TIMEOUT_MS);
    return this.#lastCounts;
  }

  /** Resolves with whether the drain was forced. The heartbeat bounds the wait. */
  async drain(fields: Commands['drain']['fields'], signal: AbortSignal | undefined): Promise<boolean> {
    const { id, answer } = this.#contact.channel.send('drain', fields);
    const cancel = (): void => void this.ask('cancel', { requestId: id }).catch(() => {});
    signal?.addEventListener('abort', cancel);
    try {
      return (await answer)?.forced ?? false;
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  async stop(graceMs: number): Promise<void> {
    this.state = 'retiring';
    await this.ask('destroy', { graceMs }).catch(() => {});
    if (!(await settlesWithin(this.#contact.channel.closed, graceMs + KILL_TIMEOUT_MS))) await this.kill();
  }

  kill(): Promise<void> {
    return (this.#killed ??= this.#kill());
  }

  /** Call once the channel has closed from the worker's side. */
  async bury(): Promise<void> {
    const { path, child } = this.#contact;
    await waitUntilGone(this.pid ?? child?.pid);
    if (child?.kill('SIGKILL')) await waitUntilGone(child.pid);
    await removeWorkerFiles(path);
  }

  disconnect(): void {
    this.#contact.channel.close();
  }

  async #kill(): Promise<void> {
    const { path, channel, child } = this.#contact;
    this.pid ??= (await recordedPid(path)) ?? child?.pid;
    // While its socket is open the worker is alive, so the pid can't have passed to a stranger.
    if (channel.isOpen && this.pid !== undefined) signalProcess(this.pid, 'SIGKILL');
    await settlesWithin(channel.closed, KILL_TIMEOUT_MS);
    channel.close();
  }
}
