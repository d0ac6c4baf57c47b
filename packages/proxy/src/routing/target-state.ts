import { UpstreamPool } from '../sockets/upstream-pool.js';
import { sameAddress, type Target } from './table.js';

/** A request, or an upgraded connection, that counts against a target. */
export interface Occupant {
  /** Ends it within a bounded time, because the drain deadline has passed. */
  evict(): void;
}

export interface OpenRequest extends Occupant {
  /** Takes the request elsewhere, if none of it has been sent. */
  reroute(): void;
}

/** A target that refuses connections is tried by one request at this interval, however many wait for it. */
const TRIAL_INTERVAL_MS = 25;

/** What the proxy knows of one target. It outlives the target's place in the table while anything is open on it. */
export class TargetState {
  readonly requests = new Set<OpenRequest>();
  readonly tunnels = new Set<Occupant>();
  readonly leaveListeners = new Set<(occupant: Occupant) => void>();
  /** Absent while the target is down or out of the table. */
  pool: UpstreamPool | undefined;
  #nextTrialAt: number | undefined;

  get load(): number {
    return this.requests.size + this.tunnels.size;
  }

  get ready(): boolean {
    return this.pool !== undefined && (this.#nextTrialAt === undefined || performance.now() >= this.#nextTrialAt);
  }

  /** Follows the target's entry in a new table. Returns whether the address in use until now was withdrawn. */
  follow(entry: Target | undefined): boolean {
    const address = entry?.down ? undefined : entry?.address;
    const previous = this.pool;
    if (address && previous && sameAddress(address, previous.address)) return false;
    previous?.close();
    this.pool = address && new UpstreamPool({ ...address });
    this.#nextTrialAt = undefined;
    return previous !== undefined;
  }

  enter(request: OpenRequest): void {
    this.requests.add(request);
    if (this.#nextTrialAt !== undefined) this.noteRefusal();
  }

  leave(occupant: Occupant): void {
    if (!(this.requests as Set<Occupant>).delete(occupant)) this.tunnels.delete(occupant);
    for (const listener of this.leaveListeners) listener(occupant);
  }

  noteRefusal(): void {
    this.#nextTrialAt = performance.now() + TRIAL_INTERVAL_MS;
    // A target that has stopped listening is about to close these too.
    this.pool?.dropIdle();
  }

  /** Returns whether the target had been refusing. */
  noteAcceptance(): boolean {
    const recovered = this.#nextTrialAt !== undefined;
    this.#nextTrialAt = undefined;
    return recovered;
  }
}
