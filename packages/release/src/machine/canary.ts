import { ReleaseError } from '../errors.js';
import { type Draft, nextNumber, notify } from './draft.js';
import { remember } from './history.js';
import { activeRelease, canAnswer, type Canary, canaryRelease } from './queries.js';
import { retire } from './retirement.js';
import type { CanaryShare, Release, State } from './state.js';

export function requireCanary(state: State): Canary {
  const canary = canaryRelease(state);
  if (!canary) throw new ReleaseError('NO_CANARY', 'There is no canary. Start one with "cutover deploy --canary 10".');
  if (state.operation?.release === canary.serial) throw new ReleaseError('BUSY', 'The canary is being promoted.');
  return canary;
}

export function assertShare(percent: number): void {
  if (percent >= 0 && percent <= 100) return;
  throw new ReleaseError('BAD_SHARE', `A canary's share can't be ${percent}. Give a percentage from 0 to 100.`);
}

export function startCanary(draft: Draft, release: Release, { percent, tokenHash }: CanaryShare): void {
  release.phase = { state: 'canary', percent, tokenHash, since: draft.now, passed: false };
  notify(draft, 'canary started', { releaseId: release.plan.releaseId, percent });
}

export function setShare(draft: Draft, percent: number): void {
  assertShare(percent);
  const { phase, plan } = requireCanary(draft.state);
  Object.assign(phase, { percent, since: draft.now, passed: false });
  notify(draft, 'canary changed', { releaseId: plan.releaseId, percent });
}

/** With a reason it has gone bad; without, it was called off. */
export function abortCanary(draft: Draft, canary: Release, reason?: string): void {
  const { state, now } = draft;
  const { releaseId, releasePath, revision } = canary.plan;
  notify(draft, 'canary aborted', { releaseId, reason: reason ?? null });
  const id = `abort-${nextNumber(draft)}`;
  const entry = { id, kind: 'abort' as const, releaseId, releasePath, revision, previousReleaseId: null };
  remember(state, {
    ...entry,
    startedAt: now,
    finishedAt: now,
    failure: null,
    warnings: [],
    ...(reason && { reason }),
  });
  retire(draft, canary, reason ? 'failed' : 'stopped');
}

export function condemnCanary(draft: Draft, serial: number, reason: string): void {
  const canary = canaryRelease(draft.state);
  if (canary?.serial !== serial || draft.state.operation?.release === serial) return;
  if (nextStepAt(canary) !== undefined) abortCanary(draft, canary, reason);
}

/** Undefined for a canary that is moved by hand alone: one with no steps, or one that is only staged. */
export function nextStepAt({ phase, plan }: Canary): number | undefined {
  const steps = plan.settings.canary?.steps ?? [];
  const step = steps.findLast(({ percent }) => percent <= phase.percent) ?? steps[0];
  return step && phase.percent > 0 ? phase.since + step.durationMs : undefined;
}

export function advanceCanary(draft: Draft): void {
  const { state, now } = draft;
  const canary = canaryRelease(state);
  if (!canary || state.operation?.release === canary.serial) return;
  if (!activeRelease(state)) return abortCanary(draft, canary);
  if (now < (nextStepAt(canary) ?? Infinity)) return;
  if (!canAnswer(state, canary)) return abortCanary(draft, canary, 'It was down at the end of its step.');
  const next = canary.plan.settings.canary?.steps.find(({ percent }) => percent > canary.phase.percent);
  if (next) setShare(draft, next.percent);
  else canary.phase.passed = true;
}
