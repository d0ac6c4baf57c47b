import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { isRootActingFor, variablesOf } from './accounts.js';
import { readEnvFile } from './env-file.js';
import { InstanceError } from './errors.js';
import { type Layout, unitOf } from './layout.js';
import { type Instance, instanceWithConfig, readInstance } from './records.js';
import { systemctl } from './systemctl.js';

/** What of root's environment goes along to the instance's user. */
const KEPT = /^(PATH|TERM|NO_COLOR|LANG|LC_\w+|TZ|CUTOVER_\w+)$/;

export interface EnterOptions {
  /** Have systemd start the unit first, unless it runs. */
  start?: boolean;
  /** systemd has set up the environment. */
  inUnit?: boolean;
}

/** Gives this process the environment and the state folder of the unit. Root becomes the unit's user, for good. */
export async function enterInstance(layout: Layout, name: string, options: EnterOptions = {}): Promise<Instance> {
  const instance = readInstance(layout, name);
  const { envFile, home, pidFile } = layout.of(name);
  if (options.start && !options.inUnit && !namesLiveProcess(pidFile)) await systemctl(['start', unitOf(name)]);
  if (isRootActingFor(instance.account)) become(instance);
  Object.assign(process.env, options.inUnit ? {} : readEnvFile(envFile), { CUTOVER_HOME: home });
  return instance;
}

/** A daemon that is started from a shell would escape the unit, and take its port. */
export function refuseStartOutsideUnit(layout: Layout, configPath: string): void {
  const name = instanceWithConfig(layout, configPath)?.name;
  if (name === undefined) return;
  throw new InstanceError(
    'OUTSIDE_UNIT',
    `${configPath} is the config of the instance ${name}, whose daemon only systemd starts. Start it with "cutover instance start ${name}", and reach it with --instance ${name}.`,
  );
}

/** Root must neither run a config that the user can edit, nor leave files of its own in the user's state folder. */
function become({ account, node }: Instance): void {
  (process as unknown as { initgroups(user: string, group: number): void }).initgroups(account.name, account.gid);
  process.setgid?.(account.gid);
  process.setuid?.(account.uid);
  for (const name of Object.keys(process.env)) if (!KEPT.test(name)) Reflect.deleteProperty(process.env, name);
  Object.assign(process.env, variablesOf(account));
  try {
    accessSync(process.execPath, constants.X_OK);
  } catch {
    // Root's Node is out of reach, as under root's nvm, so children and upgrades get the instance's.
    process.execPath = node;
  }
}

function namesLiveProcess(pidFile: string): boolean {
  try {
    return existsSync(`/proc/${Number.parseInt(readFileSync(pidFile, 'utf8'))}`);
  } catch {
    return false;
  }
}
