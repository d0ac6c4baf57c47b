import { CutoverCommand } from '../../cutover-command.js';
import { type AlertsOutcome, describeAlerts } from '../../print/alerts.js';

export default class Unmute extends CutoverCommand<typeof Unmute, AlertsOutcome> {
  static override summary = 'Send alerts again, starting with a count of those that the mute held back.';

  protected describe = describeAlerts;

  protected async execute(): Promise<AlertsOutcome> {
    return { status: 'success', ...(await (await this.daemon()).call('alerts', { mute: false })) };
  }
}
