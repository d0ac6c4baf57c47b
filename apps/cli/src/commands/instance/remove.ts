import { createInterface } from 'node:readline';
import { planRemove } from '@cutover/systemd';
import { Errors, Flags } from '@oclif/core';
import { type Change, describePlan, dryRunFlag, InstanceCommand, nameArg } from '../../instances/instance-command.js';

export default class Remove extends InstanceCommand<typeof Remove, Change> {
  static override summary = 'Stop an instance, and delete its unit, its environment and its state. It asks first.';
  static override args = nameArg;
  static override flags = {
    'keep-state': Flags.boolean({ summary: 'Keep the state and the environment, for adding it again.' }),
    yes: Flags.boolean({ char: 'y', summary: 'Do not ask. Required without a terminal.' }),
    ...dryRunFlag,
  };

  protected async execute(): Promise<Change> {
    const { 'keep-state': keepState, 'dry-run': dryRun, yes } = this.flags;
    const name = this.instanceName;
    const steps = planRemove(this.layout, name, { keepState });
    if (!yes && !dryRun) await confirm(`${describePlan(steps)}\n`, `Remove ${name}? [y/N] `);
    return this.change(steps, dryRun);
  }

  protected describe({ name, dryRun, steps }: Change): string {
    if (dryRun) return describePlan(steps);
    return `${name} is removed.${this.flags['keep-state'] ? ` Its state stays in ${this.layout.of(name).home}.` : ''}`;
  }
}

async function confirm(plan: string, question: string): Promise<void> {
  if (!process.stdin.isTTY) throw new Errors.CLIError('There is no terminal to ask on. To remove it, add --yes.');
  process.stderr.write(plan);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) =>
    terminal.on('close', () => resolve('')).question(question, resolve),
  );
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim()))
    throw new Errors.CLIError('Nothing was removed.', { code: 'CANCELLED', exit: 1 });
}
