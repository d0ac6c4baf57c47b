import { setTimeout as delay } from 'node:timers/promises';
import { ControlError, type Status, type SwitchResult } from '@cutover/protocol/client';
import type { DaemonConnection, SwitchOptions } from './connection.js';

const POLL_MS = 200;

/** Waits out a deploy's canary steps and its window for automatic rollback. Rejects if it is taken back. */
export async function watchDeploy(
  daemon: DaemonConnection,
  deployed: SwitchResult,
  { signal, onStream }: SwitchOptions,
): Promise<SwitchResult> {
  const releaseId = deployed.canary?.releaseId ?? deployed.activeReleaseId;
  let message: string | undefined;
  let watched = false;
  while ((message = whatIsAwaited(await daemon.call('status', {}), releaseId))) {
    watched = true;
    onStream?.({ step: 'watching', message });
    if (signal?.aborted)
      throw new ControlError('CANCELLED', `The watching has stopped. Cutover still guards ${releaseId}.`);
    await delay(POLL_MS);
  }

  const done = (await daemon.call('history', {})).history.filter(({ result }) => result === 'success');
  const own = done.findLastIndex((entry) => entry.kind === 'deploy' && entry.releaseId === releaseId);
  const since = done.slice(own + 1);
  const end = since.findIndex(
    ({ kind, canaryPercent }) => kind === 'deploy' && (canaryPercent === null || deployed.canary),
  );
  const meanwhile = end < 0 ? since : since.slice(0, end);
  const undoing = meanwhile.find(
    ({ kind, releaseId: id }) => kind === 'rollback' || (kind === 'abort' && id === releaseId),
  );
  if (undoing) {
    const what = undoing.kind === 'abort' ? 'aborted' : `rolled back to ${undoing.releaseId}`;
    throw new ControlError('ROLLED_BACK', `${releaseId} was ${what}. ${undoing.reason ?? 'A command asked for that.'}`);
  }
  const promotion = meanwhile.find(({ kind }) => kind === 'promote');
  const result = promotion ? { activeReleaseId: releaseId, previousReleaseId: promotion.previousReleaseId } : deployed;
  if (end >= 0) return { ...result, warnings: [`Another deploy has taken the place of ${releaseId}.`] };
  const warnings = watched
    ? []
    : ['There was nothing to watch. That takes autoRollback or canary.steps, and an earlier release.'];
  return { ...result, warnings };
}

function whatIsAwaited(
  { activeReleaseId, autoRollback, canary, operation }: Status,
  releaseId: string,
): string | undefined {
  const left = (time: string): string => `${Math.max(0, Math.ceil((Date.parse(time) - Date.now()) / 1000))} s`;
  if (operation?.kind === 'rollback') return 'Rolling back';
  if (operation?.kind === 'promote') return 'Promoting';
  if (canary?.releaseId === releaseId && canary.nextStepAt) {
    return `Watching the canary at ${canary.percent}%, for another ${left(canary.nextStepAt)}`;
  }
  if (activeReleaseId !== releaseId || !autoRollback) return undefined;
  return `Watching ${releaseId} for another ${left(autoRollback.until)}`;
}
