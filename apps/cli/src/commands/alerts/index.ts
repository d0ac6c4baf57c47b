import { CutoverCommand } from '../../cutover-command.js';
import { type AlertsOutcome, describeAlerts } from '../../print/alerts.js';

export default class Alerts extends CutoverCommand<typeof Alerts, AlertsOutcome> {
  static override summary = 'Show whether alerts are muted, and how many are held back or on their way.';

  protected describe = describeAlerts;

  protected async execute(): Promise<AlertsOutcome> {
    return { status: 'success', ...(await (await this.daemon()).call('alerts', {})) };
  }
}
