import { VerbCommand } from '../../instances/instance-command.js';

export default class Stop extends VerbCommand {
  static override summary = 'Drain and stop an instance, until its next start.';

  protected readonly verb = 'stop';
  protected readonly outcome = 'has stopped';
}
