import type { Result } from '@cutover/protocol/client';
import { Args, Flags } from '@oclif/core';
import { CutoverCommand } from '../cutover-command.js';

type Outcome = { status: 'success' } & Result<'maintenance'>;

export default class Maintenance extends CutoverCommand<typeof Maintenance, Outcome> {
  static override summary = 'Answer every request with a maintenance page, or stop doing so.';
  static override args = {
    state: Args.string({ options: ['on', 'off'], required: true, description: 'Whether the page is shown.' }),
  };
  static override flags = {
    message: Flags.string({ helpValue: 'TEXT', summary: 'Text to show on the page.' }),
    page: Flags.string({ helpValue: 'FILE', summary: 'An HTML file of your own. The message replaces `{{message}}`.' }),
  };

  protected override readonly jsonWhenPiped = true;

  protected async execute(): Promise<Outcome> {
    const { message, page: path } = this.flags;
    const page = path === undefined ? undefined : (await import('@cutover/config')).readText(path);
    return {
      status: 'success',
      ...(await (await this.daemon()).call('maintenance', { on: this.args.state === 'on', message, page })),
    };
  }

  protected describe({ maintenance }: Outcome): string {
    return maintenance ? 'Every request gets the maintenance page.' : 'Requests reach the app.';
  }
}
