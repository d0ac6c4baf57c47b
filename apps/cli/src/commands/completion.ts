import { Args } from '@oclif/core';
import { bashScript, zshScript } from '../completion/scripts.js';
import { CutoverCommand } from '../cutover-command.js';

export default class Completion extends CutoverCommand<typeof Completion, { script: string }> {
  static override summary = 'Print a script that completes commands and flags.';
  static override examples = ['source <(<%= config.bin %> completion bash)'];
  static override args = {
    shell: Args.string({ options: ['bash', 'zsh'], required: true, description: 'The shell.' }),
  };

  protected execute(): Promise<{ script: string }> {
    return Promise.resolve({ script: (this.args.shell === 'zsh' ? zshScript : bashScript)(this.config.commands) });
  }

  protected describe({ script }: { script: string }): string {
    return script;
  }
}
