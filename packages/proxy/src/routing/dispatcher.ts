import type { Settings } from '../settings.js';
import { drainTarget, type DrainOptions, type DrainResult } from './drain.js';
import { HoldQueue } from './hold-queue.js';
import { assertTable, type Connections, type RoutingTable } from './table.js';
import { TargetState } from './target-state.js';
import type { Ticket } from './ticket.js';

const CLOSE_TIMEOUT_MS = 250;

/** Decides, for every lane, where each request goes or whether it waits. */
export class Dispatcher {
  settings: Settings;
  readonly held = new HoldQueue(() => this.releaseHeld());
  readonly #known = new Map<string, TargetState>();
  #table: { version: number; targets: TargetState[] } | undefined;
  #turn = 0;

  constructor(settings: Settings) {
    this.settings = settings;
  }

  route(table: RoutingTable): void {
    assertTable(table);
    if (this.#table && table.version < this.#table.version) return;
    const entries = new Map(table.targets.map((entry) => [entry.id, entry]));
    this.#table = { version: table.version, targets: table.targets.map(({ id }) => this.#stateOf(id)) };

    const withdrawn = [...this.#known].filter(([id, target]) => target.follow(entries.get(id)));
    for (const [, target] of withdrawn) for (const request of [...target.requests]) request.reroute();
    for (const [id, target] of this.#known) if (!entries.has(id) && target.load === 0) this.#known.delete(id);
    this.releaseHeld();
  }

  /** Sends a request on its way, holds it or refuses it. */
  dispatch(ticket: Ticket): void {
    if (!this.#place(ticket)) ticket.hold();
  }

  releaseHeld(): void {
    for (const ticket of this.held) if (!this.#place(ticket)) return;
  }

  connections(): Connections {
    const listed = new Set(this.#table?.targets);
    return Object.fromEntries(
      [...this.#known]
        .filter(([, target]) => listed.has(target) || target.load > 0)
        .map(([id, target]) => [id, { http: target.requests.size, websocket: target.tunnels.size }]),
    );
  }

  drain(targetId: string, options: DrainOptions): Promise<DrainResult> {
    return drainTarget(this.#known.get(targetId) ?? new TargetState(), options);
  }

  /** Call when the clients have gone. The app's side of a tunnel closes after the client's, and is waited for. */
  async close(): Promise<void> {
    this.route({ version: Infinity, targets: [] });
    await Promise.all([...this.#known.values()].map((target) => drainTarget(target, { timeoutMs: CLOSE_TIMEOUT_MS })));
  }

  /** Returns false if the request has to wait. */
  #place(ticket: Ticket): boolean {
    if (!this.#table) return false;
    if (this.#table.targets.length === 0) {
      ticket.fail('no-target');
      return true;
    }
    const target = this.#leastLoaded(this.#table.targets);
    if (!target?.pool) return false;
    ticket.sendTo(target, target.pool);
    return true;
  }

  /** The search starts one further each time, so that equally loaded targets take turns. */
  #leastLoaded(targets: TargetState[]): TargetState | undefined {
    this.#turn = (this.#turn + 1) % targets.length;
    let best: TargetState | undefined;
    for (let step = 0; step < targets.length; step++) {
      const target = targets[(this.#turn + step) % targets.length];
      if (target?.ready && (!best || target.load < best.load)) best = target;
    }
    return best;
  }

  #stateOf(id: string): TargetState {
    const target = this.#known.get(id) ?? new TargetState();
    this.#known.set(id, target);
    return target;
  }
}
