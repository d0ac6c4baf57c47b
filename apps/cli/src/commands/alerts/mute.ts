import { Args, Errors } from '@oclif/core';
import { CutoverCommand } from '../../cutover-command.js';
import { type AlertsOutcome, describeAlerts } from '../../print/alerts.js';

const LONGEST_MS = 365 * 86_400_000;

export default class Mute extends CutoverCommand<typeof Mute, AlertsOutcome> {
  static override summary = 'Send no alerts for a while.';
  static override args = {
    duration: Args.string({ description: 'Such as 30m or 2h. Default: until `alerts unmute`.' }),
  };

  protected describe = describeAlerts;

  protected async execute(): Promise<AlertsOutcome> {
    const { duration } = this.args;
    const durationMs = duration === undefined ? undefined : await millisecondsIn(duration);
    return { status: 'success', ...(await (await this.daemon()).call('alerts', { mute: true, durationMs })) };
  }
}

async function millisecondsIn(text: string): Promise<number> {
  // A bare number would be milliseconds, which nobody means here.
  const ms = /^\d+$/.test(text) ? undefined : (await import('@cutover/config')).parseDuration(text);
  if (ms && ms <= LONGEST_MS) return ms;
  throw new Errors.CLIError(
    `A mute can't last "${text}". Give a duration with its unit, such as 30m, of at most 365d.`,
  );
}
