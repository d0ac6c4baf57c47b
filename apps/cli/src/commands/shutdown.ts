import { CutoverCommand } from '../cutover-command.js';

interface ShutDown {
  status: 'success';
  message: 'shutdown';
}

export default class Shutdown extends CutoverCommand<typeof Shutdown, ShutDown> {
  static override summary = 'Drain and stop everything, the daemon too. Nothing comes back until a deploy.';

  protected override readonly jsonWhenPiped = true;

  protected async execute(): Promise<ShutDown> {
    return { status: 'success', ...(await (await this.daemon()).call('shutdown', {})) };
  }

  protected describe(): string {
    return 'Everything has stopped.';
  }
}
