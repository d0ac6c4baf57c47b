import { VerbCommand } from '../../instances/instance-command.js';

export default class Enable extends VerbCommand {
  static override summary = 'Have an instance start at boot.';

  protected readonly verb = 'enable';
  protected readonly outcome = 'starts at boot';
}
