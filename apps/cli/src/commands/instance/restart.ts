import { VerbCommand } from '../../instances/instance-command.js';

export default class Restart extends VerbCommand {
  static override summary =
    'Drain, stop and start an instance. Unlike a deploy or an upgrade, this interrupts the site.';

  protected readonly verb = 'restart';
  protected readonly outcome = 'has restarted';
}
