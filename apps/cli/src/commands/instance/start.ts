import { VerbCommand } from '../../instances/instance-command.js';

export default class Start extends VerbCommand {
  static override summary = 'Start an instance. The release that was active comes back.';

  protected readonly verb = 'start';
  protected readonly outcome = 'has started';
}
