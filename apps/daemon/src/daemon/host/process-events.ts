import type { Placement } from '@cutover/release';
import type { SupervisorEvent } from '@cutover/supervisor';
import type { EventLog } from '../event-log.js';

const MESSAGES = {
  started: 'process started',
  exited: 'process exited',
  'restart-limit': 'restart limit reached',
  'memory-warning': 'memory warning',
  'memory-limit': 'memory limit exceeded',
  problem: 'process problem',
} as const;

/** Records one of the supervisor's events under the names that users know. Output is no event. */
export function recordProcessEvent(events: EventLog, event: SupervisorEvent, placement: Placement | undefined): void {
  if (event.type === 'output') return;
  const { type, key, ...facts } = event;
  const subject = { id: placement?.name ?? key, releaseId: placement?.release.releaseId ?? null };
  events.record(MESSAGES[type], { ...subject, ...(event.type === 'problem' ? { error: event.message } : facts) });
}
