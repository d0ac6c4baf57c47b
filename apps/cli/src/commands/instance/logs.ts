import { assertAdded, showJournal } from '@cutover/systemd';
import { Flags } from '@oclif/core';
import { InstanceCommand, nameArg } from '../../instances/instance-command.js';
import { untilInterrupted } from '../../interrupt.js';

export default class Logs extends InstanceCommand<typeof Logs, never> {
  static override summary = "Show the journal of an instance's unit: its starts and stops, and why a start failed.";
  static override description = 'For the output of the apps, use "cutover logs" with --instance.';
  static override args = nameArg;
  static override flags = {
    lines: Flags.integer({ char: 'n', min: 0, default: 50, helpValue: 'N', summary: 'Only the last N.' }),
    follow: Flags.boolean({ char: 'f', summary: 'Go on with new entries.' }),
  };

  protected describe = String;

  protected async execute(): Promise<undefined> {
    const { lines, follow, json } = this.flags;
    assertAdded(this.layout, this.instanceName);
    process.exitCode = await untilInterrupted((signal) =>
      showJournal(this.instanceName, { lines, follow, json, signal }),
    );
  }
}
