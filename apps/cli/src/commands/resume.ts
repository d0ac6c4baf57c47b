import type { Result } from '@cutover/protocol/client';
import { CutoverCommand } from '../cutover-command.js';

type Outcome = { status: 'success' } & Result<'resume'>;

export default class Resume extends CutoverCommand<typeof Resume, Outcome> {
  static override summary = 'Let held requests through.';

  protected override readonly jsonWhenPiped = true;

  protected async execute(): Promise<Outcome> {
    return { status: 'success', ...(await (await this.daemon()).call('resume', {})) };
  }

  protected describe(): string {
    return 'Requests are let through.';
  }
}
