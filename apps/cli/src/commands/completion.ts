import { Args } from '@oclif/core';
import { bashScript, zshScript } from '../completion/scripts.js';
import { CutoverCommand } from '../cutover-command.js';
import { loadPlugins, withPlugins } from '../plugins/load.js';

export default class Completion extends CutoverCommand<typeof Completion, { script: string }> {
  static override summary = 'Print a script that completes commands and flags.';
  static override examples = ['source <(<%= config.bin %> completion bash)'];
  static override args = {
    shell: Args.string({ options: ['bash', 'zsh'], required: true, description: 'The shell.' }),
  };

  protected async execute(): Promise<{ script: string }> {
    const { commands } = await withPlugins(this.config, await loadPlugins(this.config, this.flags.config));
    return { script: (this.args.shell === 'zsh' ? zshScript : bashScript)(commands) };
  }

  protected describe({ script }: { script: string }): string {
    return script;
  }
}
