import type { Socket } from 'node:net';
import type { Refusal } from '../messages/refusal.js';
import type { UpstreamPool } from '../sockets/upstream-pool.js';
import type { Dispatcher } from './dispatcher.js';
import type { Occupant, OpenRequest, TargetState } from './target-state.js';

/** A lane's side of one request. The lane moves the bytes, and tells the request's ticket what happened. */
export interface Exchange {
  /** The request is safe and has no body, so sending it again can have no effect. */
  readonly replayable: boolean;
  /** Writes the request to a connected socket, which is the lane's to destroy or to give back to `pool`. */
  send(upstream: Socket, pool: UpstreamPool): void;
  /** Gives up on the app: answers with the refusal, or breaks off a response that is only partly there. */
  fail(refusal: Refusal): void;
}

type State =
  | { kind: 'unplaced' | 'held' | 'finished' }
  | { kind: 'connecting'; target: TargetState; cancel: () => void }
  | { kind: 'sent' | 'answered'; target: TargetState };

const UNPLACED: State = { kind: 'unplaced' };
const FINISHED: State = { kind: 'finished' };

/** A dying process may close its connections before its listener. The only replay must not be spent on that one. */
const REPLAY_DELAY_MS = 25;

/** One request's way to a target: held, connected, sent, perhaps replayed, and counted while a target has it. */
export class Ticket implements OpenRequest {
  readonly #dispatcher: Dispatcher;
  readonly #exchange: Exchange;
  #state = UNPLACED;
  #timer: NodeJS.Timeout | undefined;
  #holdDeadline: number | undefined;
  #replayed = false;

  constructor(dispatcher: Dispatcher, exchange: Exchange) {
    this.#dispatcher = dispatcher;
    this.#exchange = exchange;
  }

  // What a lane reports.

  start(): void {
    this.#moveTo(UNPLACED);
    this.#dispatcher.dispatch(this);
  }

  /** The next move is the app's, so the response timeout runs. */
  awaitApp(): void {
    const { responseTimeoutMs } = this.#dispatcher.settings;
    if (responseTimeoutMs === 0 || this.#state.kind !== 'sent') return;
    this.#timer ??= setTimeout(() => this.fail('response-timeout'), responseTimeoutMs);
  }

  /** The app has taken all of the body that has arrived. */
  awaitClient(): void {
    this.#stopTimer();
  }

  answered(): void {
    this.#stopTimer();
    if (this.#state.kind === 'sent') this.#state = { kind: 'answered', target: this.#state.target };
  }

  /** The connection to the app ended before the response did. */
  lost(): void {
    if (this.#state.kind !== 'sent' || !this.#exchange.replayable || this.#replayed) return this.fail('app-failed');
    this.#replayed = true;
    this.#holdDeadline = undefined;
    this.#moveTo(UNPLACED);
    this.#timer = setTimeout(() => this.start(), REPLAY_DELAY_MS);
  }

  /** The tunnel counts in place of the request from now on. Returns the function to call when it has ended. */
  upgraded(tunnel: Occupant): () => void {
    const target = 'target' in this.#state ? this.#state.target : undefined;
    target?.tunnels.add(tunnel);
    this.finish();
    return () => target?.leave(tunnel);
  }

  fail(refusal: Refusal): void {
    if (this.#state.kind === 'finished') return;
    this.finish();
    this.#exchange.fail(refusal);
  }

  /** The request needs nothing more from an app, though its response may still be on its way to the client. */
  finish(): void {
    this.#moveTo(FINISHED);
  }

  // What the dispatcher and a drain decide.

  sendTo(target: TargetState, pool: UpstreamPool): void {
    this.#moveTo(UNPLACED);
    target.enter(this);
    const idle = this.#replayed ? undefined : pool.take();
    if (idle) return this.#send(target, idle, pool);

    const cancel = pool.connect(this.#dispatcher.settings.connectTimeoutMs, (upstream) => {
      if (!upstream) {
        target.noteRefusal();
        return this.start();
      }
      this.#send(target, upstream, pool);
      if (target.noteAcceptance()) this.#dispatcher.releaseHeld();
    });
    this.#state = { kind: 'connecting', target, cancel };
  }

  hold(): void {
    const { held, settings } = this.#dispatcher;
    // A request that comes back from trying a target keeps its place and its deadline.
    if (this.#holdDeadline === undefined && held.size >= settings.maxHeldRequests) return this.fail('too-many-held');
    const now = performance.now();
    this.#holdDeadline ??= now + settings.holdTimeoutMs;
    if (now >= this.#holdDeadline) return this.fail('held-too-long');
    this.#moveTo({ kind: 'held' });
    held.add(this, this.#holdDeadline);
  }

  reroute(): void {
    if (this.#state.kind === 'connecting') this.start();
  }

  evict(): void {
    this.fail('drain-deadline');
  }

  #send(target: TargetState, upstream: Socket, pool: UpstreamPool): void {
    this.#state = { kind: 'sent', target };
    this.#exchange.send(upstream, pool);
  }

  /** Gives up whatever the present state holds. */
  #moveTo(next: State): void {
    const previous = this.#state;
    this.#state = next;
    this.#stopTimer();
    if (previous.kind === 'held') this.#dispatcher.held.delete(this);
    if (previous.kind === 'connecting') previous.cancel();
    if ('target' in previous) previous.target.leave(this);
  }

  #stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
