import { type Draft, enter, nextNumber } from './draft.js';
import type { ProcessPlan, Role } from './plan.js';
import { isChecked, isStopped, isWanted, replicasOf } from './queries.js';
import { servesPlan } from './services.js';
import type { Release, Replica, State } from './state.js';

const START_ORDER: Role[] = ['service', 'handoff', 'companion', 'proxied', 'singleton'];

/**
 * Gives a starting or active release the replicas that it lacks, and launches them one process after
 * the other. Returns whether all are up. Singletons are left out until the release is active.
 */
export function launchRelease(draft: Draft, release: Release): boolean {
  const roles = START_ORDER.filter((role) => role !== 'singleton' || release.phase.state === 'active');
  const own = replicasOf(draft.state, release).filter((replica) => isWanted(replica) && !replica.standsInFor);
  const groups = roles
    .flatMap((role) => release.plan.processes.filter((process) => process.role === role))
    .map((process) => fillGroup(draft, release, process, own));

  for (const group of groups) {
    for (const replica of group) launchIfFree(draft.state, replica);
    if (!group.every((replica) => letsNextStart(draft.state, release, replica))) return false;
  }
  return true;
}

function fillGroup(draft: Draft, release: Release, process: ProcessPlan, own: Replica[]): Replica[] {
  const present =
    process.role === 'service'
      ? draft.state.replicas.filter((replica) => isWanted(replica) && servesPlan(replica, process))
      : own.filter((replica) => replica.processId === process.id);
  return Array.from(
    { length: process.replicas },
    (_, index) => present.find((replica) => replica.index === index) ?? addReplica(draft, release, process, index),
  );
}

export function addReplica(draft: Draft, release: Release, process: ProcessPlan, index: number): Replica {
  const replica = newReplica(`${process.id}@${nextNumber(draft)}`, {
    release: release.serial,
    processId: process.id,
    index,
    role: process.role,
    port: process.ports[index] ?? null,
  });
  draft.state.replicas.push(replica);
  return replica;
}

export function newReplica(
  key: string,
  place: Pick<Replica, 'release' | 'processId' | 'index' | 'role' | 'port'>,
): Replica {
  const phase = { state: 'waiting', reason: 'deploy' } as const;
  return { key, ...place, phase, turn: 0, problem: null, restart: null, standsInFor: null };
}

export function launchIfFree(state: State, replica: Replica): void {
  if (replica.phase.state !== 'waiting') return;
  if (state.replicas.some((other) => isInTheWay(other, replica))) return;
  enter(replica, { state: 'launching', reason: replica.phase.reason });
}

function isInTheWay(other: Replica, replica: Replica): boolean {
  if (other === replica || isStopped(other) || other.phase.state === 'waiting') return false;
  if (replica.port !== null && other.port === replica.port) return true;
  if (other.processId !== replica.processId) return false;
  return replica.role === 'singleton' || (replica.role === 'service' && !isWanted(other));
}

function letsNextStart(state: State, release: Release, replica: Replica): boolean {
  const phase = replica.phase.state;
  // A deploy insists on its own checks.
  if (release.phase.state === 'starting' && replica.release === release.serial) {
    return isChecked(state, replica) ? phase === 'ready' : phase !== 'waiting' && phase !== 'launching';
  }
  // An active release must come up as far as it can: neither a broken process nor a slow stop holds up the rest.
  return replica.problem !== null || (phase !== 'launching' && phase !== 'checking');
}
