import type { SwitchOptions } from '@cutover/daemon/client';
import type { SwitchResult } from '@cutover/protocol/client';
import { untilInterrupted } from './interrupt.js';
import { ProgressDisplay } from './print/progress.js';
import { duration, paint, plain, warn } from './print/text.js';

export type Switched = { status: 'success' } & SwitchResult;

/** Runs a deploy or a rollback with its steps on show. Ctrl-C asks the daemon to cancel it. */
export async function showSwitch(call: (options: SwitchOptions) => Promise<SwitchResult>): Promise<Switched> {
  const progress = new ProgressDisplay();
  const switching = untilInterrupted((signal) => call({ signal, onStream: progress.show }));
  const result = await switching.finally(() => progress.clear());
  result.warnings?.forEach(warn);
  return { status: 'success', ...result };
}

export function describeSwitch({ activeReleaseId, previousReleaseId }: SwitchResult): string {
  const replaced = previousReleaseId === null ? '' : `, in place of ${plain(previousReleaseId)}`;
  return `${paint('green', `${plain(activeReleaseId)} is live`)}${replaced} (${duration(performance.now())}).`;
}
