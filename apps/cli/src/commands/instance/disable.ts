import { VerbCommand } from '../../instances/instance-command.js';

export default class Disable extends VerbCommand {
  static override summary = 'Keep an instance from starting at boot. It goes on running.';

  protected readonly verb = 'disable';
  protected readonly outcome = 'does not start at boot';
}
