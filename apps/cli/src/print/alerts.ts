import type { Result } from '@cutover/protocol/client';

export type AlertsOutcome = { status: 'success' } & Result<'alerts'>;

export function describeAlerts({ webhooks, muted, mutedUntil, heldBack, pending }: AlertsOutcome): string {
  const where =
    webhooks === 0
      ? 'No webhook is in force. Add alerts.webhooks to the config, and deploy.'
      : `Alerts go to ${webhooks} ${webhooks === 1 ? 'webhook' : 'webhooks'}.`;
  return [
    muted ? `Alerts are muted until ${mutedUntil ?? '"cutover alerts unmute"'}.` : where,
    ...(heldBack > 0 ? [`Held back: ${heldBack}.`] : []),
    ...(pending > 0 ? [`Being delivered: ${pending}.`] : []),
  ].join(' ');
}
