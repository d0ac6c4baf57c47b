import { type Draft, notify, stopReplica } from './draft.js';
import type { Settings } from './plan.js';
import { activeRelease, canAnswer, nameOf, planOf, replicasOf, standbyRelease } from './queries.js';
import { retire } from './retirement.js';
import type { Release, Replica } from './state.js';

/** Keeps `release` warm behind `active`, which has just got the traffic. */
export function standBy(draft: Draft, release: Release, active: Release, settings: Settings): void {
  const { state, now } = draft;
  const { standby, autoRollback } = settings;
  const keepMs = standby?.keepMs ?? 0;
  const until = keepMs === 'indefinite' ? null : now + Math.max(keepMs, autoRollback?.windowMs ?? 0);
  release.phase = { state: 'standby', until };
  replicasOf(state, release)
    .filter((replica) => replica.role === 'singleton' || planOf(state, replica)?.nonBlockingDrain)
    .forEach(stopReplica);
  notify(draft, 'standby started', { releaseId: release.plan.releaseId, keepMs: until === null ? null : until - now });
  if (!autoRollback) return;
  state.watch = { release: active.serial, until: now + autoRollback.windowMs, crashes: {}, verdict: null };
  notify(draft, 'watch started', { releaseId: active.plan.releaseId, windowMs: autoRollback.windowMs });
}

/** Ends the watch and the standby when their time is up, or when what they guard is gone. */
export function advanceStandby(draft: Draft): void {
  const { state, now } = draft;
  const active = activeRelease(state);
  const standby = standbyRelease(state);
  const { watch } = state;
  if (watch && !(active && standby && (now < watch.until || (watch.verdict && canAnswer(state, standby))))) {
    const passed = now >= watch.until && watch.verdict === null;
    notify(draft, 'watch ended', { releaseId: active?.plan.releaseId ?? null, passed });
    delete state.watch;
  }
  if (standby?.phase.state !== 'standby' || state.watch || state.operation?.release === standby.serial) return;
  if (!active || (standby.phase.until ?? Infinity) <= now) retire(draft, standby, 'stopped');
}

export function condemnWatched(draft: Draft, serial: number, reason: string): void {
  const { watch } = draft.state;
  if (watch?.release !== serial || watch.verdict !== null) return;
  watch.verdict = reason;
  notify(draft, 'release went bad', { releaseId: activeRelease(draft.state)?.plan.releaseId, reason });
}

export function countCrash(draft: Draft, replica: Replica, how: string): void {
  const { watch, adopted } = draft.state;
  if (watch?.release !== replica.release || replica.role === 'service') return;
  const crashes = (watch.crashes[replica.key] = (watch.crashes[replica.key] ?? 0) + 1);
  if (crashes < (adopted?.settings.autoRollback?.failThreshold ?? Infinity)) return;
  const name = nameOf(draft.state, replica);
  condemnWatched(draft, replica.release, `${name} crashed ${crashes} times, and last ${how}.`);
}
