import { ReleaseError } from '../errors.js';
import { type Draft, enter, nextNumber, notify, stopReplica } from './draft.js';
import type { Input } from './inputs.js';
import { launchRelease } from './launch.js';
import type { Settings } from './plan.js';
import { activeRelease, findRelease, getRelease, isBeforeSwitch, isWanted, replicasOf } from './queries.js';
import { dismiss } from './restart.js';
import { startDrain, stopOverdueDrains } from './retirement.js';
import { repointServices, replaceFailedServices } from './services.js';
import type { Failure, Operation, OperationKind, Release } from './state.js';

const HISTORY_LENGTH = 200;

type InputOf<Type> = Extract<Input, { type: Type }>;

export function begin(draft: Draft, { id, kind, plan }: InputOf<'begin'>): void {
  const release: Release = {
    serial: nextNumber(draft),
    plan: structuredClone(plan),
    phase: { state: 'starting' },
    activation: 0,
    activatedAt: null,
    drainStartedAt: null,
    stoppedAt: null,
  };
  open(draft, release, { id, kind, settings: plan.settings, drainDeadline: null });
  draft.state.releases.push(release);
}

export function recall(draft: Draft, { id, release: serial, settings }: InputOf<'recall'>): void {
  const release = findRelease(draft.state, serial);
  if (release?.phase.state !== 'draining' || release.activation === 0) {
    throw new ReleaseError('NO_SUCH_RELEASE', 'That release is not draining, so it has to be started afresh.');
  }
  open(draft, release, { id, kind: 'rollback', settings, drainDeadline: release.phase.deadline });
  release.phase = { state: 'starting' };
  for (const replica of replicasOf(draft.state, release).filter(isWanted)) {
    if (replica.standsInFor) dismiss(draft, replica);
    else if (replica.phase.state === 'failed') stopReplica(replica);
    // It may have gone bad since it passed.
    else if (replica.role === 'proxied' && replica.phase.state === 'ready') enter(replica, { state: 'checking' });
  }
}

function open(
  draft: Draft,
  { serial, plan }: Release,
  details: { id: string; kind: OperationKind; settings: Settings; drainDeadline: number | null },
): void {
  const { state } = draft;
  if (state.halt) throw new ReleaseError('SHUTTING_DOWN', 'The daemon is shutting down. Start it again first.');
  if (state.operation) throw new ReleaseError('BUSY', `Another ${state.operation.kind} is under way.`);
  const previousReleaseId = activeRelease(state)?.plan.releaseId ?? null;
  state.operation = {
    ...structuredClone(details),
    release: serial,
    previousReleaseId,
    startedAt: draft.now,
    step: 'beforeStart',
    failure: null,
    warnings: [],
  };
  const { releaseId, releasePath, revision } = plan;
  notify(draft, `${details.kind} starting`, { releaseId, releasePath, revision, previousReleaseId });
}

/** Passes every step that has nothing, or nothing more, to wait for. */
export function advanceOperation(draft: Draft): void {
  const { operation } = draft.state;
  if (!operation) return;
  if (operation.step === 'beforeStart' && !awaitsHook(operation)) startProcesses(draft, operation);
  if (operation.step === 'processes' && launchRelease(draft, getRelease(draft.state, operation.release))) {
    operation.step = 'beforeSwitch';
  }
  if (operation.step === 'beforeSwitch' && !awaitsHook(operation)) operation.step = 'switching';
  if ((operation.step === 'afterSwitch' || operation.step === 'onFailure') && !awaitsHook(operation)) {
    finish(draft, operation);
  }
}

/** A rollback is often an emergency, and its release has been through the gates once, so it skips them. */
export function awaitsHook({ kind, step, settings }: Operation): boolean {
  if (kind === 'rollback' && (step === 'beforeStart' || step === 'beforeSwitch')) return false;
  return settings.hooks.some((hook) => hook === step);
}

function startProcesses(draft: Draft, operation: Operation): void {
  operation.step = 'processes';
  replaceFailedServices(draft, getRelease(draft.state, operation.release));
}

export function onHookDone(draft: Draft, { id, hook, error }: InputOf<'hookDone'>): void {
  const { operation } = draft.state;
  if (operation?.id !== id || operation.step !== hook) return;
  const message = error === undefined ? undefined : `The ${hook} hook ${error}.`;
  if (hook === 'afterSwitch' || hook === 'onFailure') finish(draft, operation, message);
  else if (message) fail(draft, operation, { message });
  else if (hook === 'beforeStart') startProcesses(draft, operation);
  else operation.step = 'switching';
}

export function onRouted(draft: Draft, { version, error }: InputOf<'routed'>): void {
  const { routing, operation } = draft.state;
  if (version !== routing.table.version) return;
  if (error === undefined) {
    routing.applied = version;
    routing.failures = 0;
    if (operation?.step === 'switching') activate(draft, operation);
  } else if (operation?.step === 'switching') {
    fail(draft, operation, { message: `Traffic could not be switched: ${error}` });
  } else {
    if (routing.failures++ === 0) notify(draft, 'routing failed', { error });
    stopOverdueDrains(draft);
  }
}

function activate(draft: Draft, operation: Operation): void {
  const { state, now } = draft;
  const previous = activeRelease(state);
  const release = getRelease(state, operation.release);
  release.phase = { state: 'active' };
  release.activation = nextNumber(draft);
  release.activatedAt = now;
  release.drainStartedAt = null;
  state.adopted = { release: release.serial, settings: operation.settings };
  operation.step = 'afterSwitch';
  repointServices(draft, release);
  notify(draft, 'traffic switched', {
    releaseId: release.plan.releaseId,
    previousReleaseId: operation.previousReleaseId,
  });
  if (previous) startDrain(draft, previous, 'stopped', now + operation.settings.drainTimeoutMs);
}

export function cancel(draft: Draft, { id, reason, urgent }: InputOf<'cancel'>): void {
  const { operation } = draft.state;
  if (operation?.id !== id || operation.step === 'switching') return;
  if (isBeforeSwitch(operation)) fail(draft, operation, { message: reason, cancelled: true });
  if (urgent)
    finish(draft, operation, awaitsHook(operation) ? `The ${operation.step} hook did not finish.` : undefined);
}

export function failUnrecorded(draft: Draft, message: string): void {
  const { operation } = draft.state;
  if (operation && (isBeforeSwitch(operation) || operation.step === 'switching')) fail(draft, operation, { message });
}

export function fail(draft: Draft, operation: Operation, failure: Failure): void {
  const release = getRelease(draft.state, operation.release);
  const mayHaveTraffic = operation.step === 'switching';
  operation.step = 'onFailure';
  operation.failure = failure;
  notify(draft, 'deploy failed', { releaseId: release.plan.releaseId, kind: operation.kind, error: failure.message });
  if (operation.drainDeadline !== null) startDrain(draft, release, 'stopped', operation.drainDeadline);
  else if (mayHaveTraffic) startDrain(draft, release, 'failed', draft.now + operation.settings.drainTimeoutMs);
  else release.phase = { state: 'stopping', ending: 'failed' };
}

function finish(draft: Draft, operation: Operation, warning?: string): void {
  const { state } = draft;
  const { id, kind, previousReleaseId, startedAt, failure, warnings } = operation;
  const { releaseId, releasePath, revision } = getRelease(state, operation.release).plan;
  if (warning) {
    warnings.push(warning);
    notify(draft, 'hook failed', { releaseId, hook: operation.step, error: warning });
  }
  const entry = { id, kind, releaseId, releasePath, revision, previousReleaseId, startedAt, failure, warnings };
  state.history = [...state.history, { ...entry, finishedAt: draft.now }].slice(-HISTORY_LENGTH);
  state.operation = null;
}
