import type { Result } from '@cutover/protocol/client';
import { CutoverCommand } from '../cutover-command.js';

type Outcome = { status: 'success' } & Result<'pause'>;

export default class Pause extends CutoverCommand<typeof Pause, Outcome> {
  static override summary = 'Hold new requests, and return when those in flight have finished.';

  protected override readonly jsonWhenPiped = true;

  protected async execute(): Promise<Outcome> {
    return { status: 'success', ...(await (await this.daemon()).call('pause', {})) };
  }

  protected describe(): string {
    return 'No request is in flight, and new ones are held. Next: cutover resume';
  }
}
