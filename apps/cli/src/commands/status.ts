import type { Status as DaemonStatus } from '@cutover/protocol/client';
import { CutoverCommand } from '../cutover-command.js';
import { describeStatus } from '../print/status.js';

export default class Status extends CutoverCommand<typeof Status, DaemonStatus> {
  static override summary = 'Show the releases, their processes and their connections.';

  protected override readonly jsonWhenPiped = true;
  protected describe = describeStatus;

  protected async execute(): Promise<DaemonStatus> {
    return (await this.daemon()).call('status', {});
  }
}
