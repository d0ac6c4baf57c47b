import { randomUUID } from 'node:crypto';
import { ReleaseError } from '../errors.js';
import type { ProcessFact } from '../machine/inputs.js';
import type { ReleasePlan, ReleaseRequest } from '../machine/plan.js';
import { activeRelease, findRelease, findReplica, hasEnded, isStopped, rollbackTarget } from '../machine/queries.js';
import { initialState, type Release, type RestartReason, type RoutingTable, type State } from '../machine/state.js';
import type { EngineHost, Placement, Progress } from './interfaces.js';
import { conclude, planRelease, runOperation, type SwitchResult } from './operations.js';
import { type Overview, overviewOf } from './overview.js';
import { placementOf } from './performer.js';
import { CommandQueue } from './queue.js';
import { survey } from './recovery.js';
import { restartProcesses, type RestartSelection } from './restarts.js';
import { Runtime } from './runtime.js';

export interface OperationOptions {
  /** Its name in the history, by which a caller that lost touch finds the result. */
  id?: string;
  /** Cancels it, unless it has reached the switch. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface DeployOptions extends OperationOptions {
  /** Called when it is this deploy's turn. */
  prepare: (signal: AbortSignal) => Promise<ReleaseRequest>;
  /** How long the answer waits to see whether a new singleton exits at once, which it then warns of. Default: 0. */
  watchSingletonsMs?: number;
}

export interface RollbackOptions extends OperationOptions {
  /** Default: the release that was active before. */
  releaseId?: string;
  /** Describes the release anew. Default: as it was deployed. */
  prepare?: (release: ReleasePlan, signal: AbortSignal) => Promise<ReleaseRequest>;
}

/** Deploys, rolls back and stops releases, through whatever the host provides. */
export class ReleaseEngine {
  readonly #queue = new CommandQueue();
  readonly #runtime: Runtime;

  private constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Loads the saved state, squares it with what runs, and goes on from there. */
  static async open(host: EngineHost): Promise<ReleaseEngine> {
    const state = (await host.storage.load()) ?? initialState();
    const recover = await survey(state, host);
    const runtime = new Runtime(host, state);
    host.processes.subscribe((fact: ProcessFact) => runtime.tell(fact));
    await runtime.ledger.submit(recover);
    return new ReleaseEngine(runtime);
  }

  get overview(): Overview {
    return overviewOf(this.#runtime.state, this.#runtime.ledger.saveError);
  }

  get table(): RoutingTable {
    return this.#runtime.state.routing.table;
  }

  placement(key: string): Placement | undefined {
    const replica = findReplica(this.#runtime.state, key);
    return replica && placementOf(this.#runtime.state, replica);
  }

  async deploy(options: DeployOptions): Promise<SwitchResult> {
    const { prepare, id = randomUUID(), signal, onProgress = ignore, watchSingletonsMs } = options;
    const runtime = this.#runtime;
    if (this.#queue.busy) onProgress({ step: 'queued', message: 'Waiting for another command to finish' });
    const finished = await this.#queue.run('deploy', signal, async (turn) => {
      await this.#untilFree();
      const plan = await planRelease(runtime, await prepare(turn.signal), turn.signal);
      return runOperation(runtime, { type: 'begin', id, kind: 'deploy', plan }, turn, onProgress);
    });
    return conclude(runtime, finished, watchSingletonsMs);
  }

  /** Also cancels the deploys that have not switched. If there is nothing to go back to, that is all it does. */
  async rollback(options: RollbackOptions = {}): Promise<SwitchResult> {
    const { releaseId, id = randomUUID(), signal, onProgress = ignore, prepare = asDeployed } = options;
    const runtime = this.#runtime;
    const isActive = releaseId === activeRelease(runtime.state)?.plan.releaseId;
    // A mistyped id must not cost a deploy.
    if (releaseId !== undefined && !(isActive && this.#queue.busy)) requireTarget(runtime.state, releaseId);
    const cancelled = this.#queue.displace(['deploy'], 'a rollback');
    const outcome = await this.#queue.run('rollback', signal, async (turn) => {
      await this.#untilFree();
      const active = activeRelease(runtime.state)?.plan.releaseId;
      if (cancelled && active !== undefined && !rollbackTarget(runtime.state, releaseId)) return active;
      const { serial, plan: before } = requireTarget(runtime.state, releaseId);
      const request = await prepare(before, turn.signal);
      if (findRelease(runtime.state, serial)?.phase.state === 'draining') {
        const recall = { type: 'recall', id, release: serial, settings: request.settings } as const;
        const recalled = await runOperation(runtime, recall, turn, onProgress).catch(unlessDrained);
        if (recalled) return recalled;
      }
      const plan = await planRelease(runtime, request, turn.signal);
      return runOperation(runtime, { type: 'begin', id, kind: 'rollback', plan }, turn, onProgress);
    });
    if (typeof outcome !== 'string') return conclude(runtime, outcome);
    return { activeReleaseId: outcome, previousReleaseId: null, warnings: ['The deploy under way was cancelled.'] };
  }

  /** Drains and stops the active release, or the named one. For one that drains already, the deadline is now. */
  async stop(releaseId?: string): Promise<void> {
    const { ledger } = this.#runtime;
    const chosen = (): Release[] => releasesToStop(ledger.state, releaseId);
    const retire = async (): Promise<number[]> => {
      const serials = chosen().map(({ serial }) => serial);
      await Promise.all(serials.map((release) => ledger.submit({ type: 'retire', release })));
      return serials;
    };
    const isRetired = ({ phase }: Release): boolean => phase.state !== 'active' && phase.state !== 'starting';
    const needsTurn = releaseId === undefined || !chosen().every(isRetired);
    if (needsTurn) this.#queue.displace(['deploy', 'rollback'], 'a stop');
    const serials = await (needsTurn ? this.exclusively(retire) : retire());
    const isStopping = ({ serial, phase }: Release): boolean =>
      serials.includes(serial) && (phase.state === 'draining' || phase.state === 'stopping');
    await ledger.until(({ releases }) => !releases.some(isStopping));
  }

  /** Resolves to the names of the processes, once they are back. */
  restart(selection: RestartSelection = {}): Promise<string[]> {
    return restartProcesses(this.#runtime, selection);
  }

  /** Begins to restart one process, a proxied one without losing a request. */
  requestRestart(key: string, reason: RestartReason): Promise<void> {
    return this.#runtime.requestRestart(key, reason);
  }

  /** Drains and stops everything. With `comeBack`, the next engine brings the active release back. */
  async halt({ comeBack }: { comeBack: boolean }): Promise<void> {
    const { ledger } = this.#runtime;
    this.#queue.displace(['deploy', 'rollback'], 'a shutdown');
    await this.exclusively(() => ledger.submit({ type: 'halt', comeBack }));
    await ledger.until(({ releases, replicas }) => releases.every(hasEnded) && replicas.every(isStopped));
  }

  /** Runs `work` in its turn, while no deploy or rollback does. */
  exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#queue.run('command', undefined, () => this.#untilFree().then(work));
  }

  /** Stops acting, and leaves every process as it is. */
  close(): Promise<void> {
    return this.#runtime.close();
  }

  /** A switch that an earlier engine began is finished outside the queue. */
  async #untilFree(): Promise<void> {
    await this.#runtime.ledger.until(({ operation }) => operation === null);
  }
}

function requireTarget(state: State, releaseId: string | undefined): Release {
  const target = rollbackTarget(state, releaseId);
  if (target) return target;
  if (releaseId === undefined) {
    throw new ReleaseError('NO_SUCH_RELEASE', 'There is no earlier release to roll back to. Deploy the one you want.');
  }
  if (releaseId === activeRelease(state)?.plan.releaseId) {
    throw new ReleaseError('NO_SUCH_RELEASE', `Release ${releaseId} is already active.`);
  }
  const known = idsOf(state.releases.filter(({ activation, phase }) => activation > 0 && phase.state !== 'active'));
  throw new ReleaseError('NO_SUCH_RELEASE', `No release "${releaseId}" that was once active is on record. ${known}`);
}

function releasesToStop(state: State, releaseId: string | undefined): Release[] {
  if (releaseId === undefined) return state.releases.filter(({ phase }) => phase.state === 'active');
  const named = state.releases.filter(({ plan }) => plan.releaseId === releaseId);
  if (named.length > 0) return named;
  throw new ReleaseError('NO_SUCH_RELEASE', `No release "${releaseId}" is on record. ${idsOf(state.releases)}`);
}

function idsOf(releases: Release[]): string {
  const ids = [...new Set(releases.map(({ plan }) => plan.releaseId))];
  return ids.length > 0 ? `Choose from: ${ids.join(', ')}.` : 'Deploy the one you want.';
}

/** The drain may end between the look at the release and the recall. */
function unlessDrained(error: unknown): undefined {
  if (error instanceof ReleaseError && error.code === 'NO_SUCH_RELEASE') return undefined;
  throw error;
}

function asDeployed(release: ReleasePlan): Promise<ReleaseRequest> {
  return Promise.resolve(release);
}

function ignore(): void {}
