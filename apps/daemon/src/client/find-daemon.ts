import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findConfig, locateDaemon, stateHome } from '@cutover/config/locate';
import { StateFolder } from '../family/state-folder.js';

export interface DaemonAddress {
  configPath: string;
  application: string;
  stateDirectory: string;
  controlPath: string;
}

/** Finds the daemon of a config, even one whose config has been broken or deleted since it started. */
export async function findDaemon(path: string | undefined): Promise<DaemonAddress> {
  let configPath = path === undefined ? undefined : resolve(path);
  try {
    configPath = findConfig({ cwd: process.cwd(), path });
    const { application, stateDirectory, controlPath } = await locateDaemon(configPath, {
      env: process.env,
      inProcess: true,
    });
    return { configPath, application, stateDirectory, controlPath };
  } catch (error) {
    // One config may name several applications, through its environment, and a guess could stop the wrong one.
    const [only, ...others] = startedDaemons().filter((daemon) => daemon.configPath === configPath);
    if (only && others.length === 0) return only;
    throw error;
  }
}

/** Every daemon of this user that has been started and not shut down. */
export function startedDaemons(): (DaemonAddress & { port: number })[] {
  const home = stateHome(process.env);
  return namesIn(home).flatMap((name) => {
    const config = new StateFolder(join(home, name)).read('boot')?.config;
    if (!config) return [];
    const { path: configPath, application, stateDirectory, control, proxy } = config;
    return { configPath, application, stateDirectory, controlPath: control.path, port: proxy.port };
  });
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    return [];
  }
}
