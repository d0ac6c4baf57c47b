import { runAs } from './accounts.js';
import { readEnvFile } from './env-file.js';
import { InstanceError } from './errors.js';
import type { Layout } from './layout.js';
import type { Needs } from './needs.js';
import type { Instance } from './records.js';
import { unitVariables } from './units.js';

/**
 * Reads a config as the unit will: with its Node, its Cutover, its user and its environment. That proves them usable,
 * and keeps root from running the code of a config that the user can edit.
 */
export async function tryConfig(
  layout: Layout,
  instance: Omit<Instance, 'needs'>,
  variables = readEnvFile(layout.of(instance.name).envFile),
): Promise<Needs> {
  const { name, account, node, cli, configPath } = instance;
  const env = { ...unitVariables(layout, instance), ...variables, CUTOVER_HOME: layout.of(name).home };
  const outcome = await runAs(account, [node, cli, 'instance', 'needs', '--json', `--config=${configPath}`], env);
  const answer = lastObjectIn(outcome.stdout);
  if (outcome.ok && answer) return answer as Needs;
  const reason = (answer as { error?: string } | undefined)?.error;
  if (reason) throw new InstanceError('BAD_INSTANCE', `The config fails when ${account.name} reads it. ${reason}`);
  const why = outcome.ok ? '' : ` ${/^\w*Error\b.*/m.exec(outcome.why)?.[0] ?? outcome.why}`;
  const fix = `Install Cutover where ${account.name} can read it.`;
  throw new InstanceError('BAD_INSTANCE', `${account.name} can't run ${cli}. ${fix}${why}`);
}

/** A config may have printed something first. */
function lastObjectIn(output: string): object | undefined {
  try {
    return JSON.parse(output.slice(`\n${output}`.lastIndexOf('\n{\n'))) as object;
  } catch {
    return undefined;
  }
}
