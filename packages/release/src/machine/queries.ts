import type { ProcessPlan } from './plan.js';
import type { Operation, Release, Replica, State } from './state.js';

export function activeRelease(state: State): Release | undefined {
  return state.releases.find((release) => release.phase.state === 'active');
}

export function findRelease(state: State, serial: number): Release | undefined {
  return state.releases.find((release) => release.serial === serial);
}

export function getRelease(state: State, serial: number): Release {
  const release = findRelease(state, serial);
  if (!release) throw new Error(`Release ${serial} is referred to but not on record.`);
  return release;
}

export function findReplica(state: State, key: string): Replica | undefined {
  return state.replicas.find((replica) => replica.key === key);
}

/** Services run from a release but do not belong to it. */
export function replicasOf(state: State, release: Release): Replica[] {
  return state.replicas.filter((replica) => replica.release === release.serial && replica.role !== 'service');
}

export function planOf(state: State, replica: Replica): ProcessPlan | undefined {
  return findRelease(state, replica.release)?.plan.processes.find(({ id }) => id === replica.processId);
}

/** `web`, or `web#1` where there are several. */
export function nameOf(state: State, replica: Replica): string {
  const several = (planOf(state, replica)?.replicas ?? 1) > 1 || replica.index > 0;
  return several ? `${replica.processId}#${replica.index}` : replica.processId;
}

export function hasEnded(release: Release): boolean {
  return release.phase.state === 'stopped' || release.phase.state === 'failed';
}

/** Meant to run: neither stopped nor on its way there. */
export function isWanted({ phase }: Replica): boolean {
  if (phase.state === 'draining') return phase.then === 'restart';
  return phase.state !== 'stopping' && phase.state !== 'stopped';
}

export function isStopped(replica: Replica): boolean {
  return replica.phase.state === 'stopped';
}

export function isChecked(state: State, replica: Replica): boolean {
  return replica.role === 'proxied' || planOf(state, replica)?.checked === true;
}

export function isBeforeSwitch({ step }: Operation): boolean {
  return step === 'beforeStart' || step === 'processes' || step === 'beforeSwitch';
}

/** The named release, or else the one that was active before. Only one that has been active counts. */
export function rollbackTarget(state: State, releaseId?: string): Release | undefined {
  const activeId = activeRelease(state)?.plan.releaseId;
  return state.releases
    .filter(({ activation, plan }) => activation > 0 && plan.releaseId !== activeId)
    .filter(({ plan }) => releaseId === undefined || plan.releaseId === releaseId)
    .sort((a, b) => b.activation - a.activation)[0];
}
