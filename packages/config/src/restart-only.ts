import type { Config } from './config.js';

const RESTART_ONLY: Record<string, (config: Config) => unknown> = {
  application: (config) => config.application,
  'control.path': ({ control }) => control.path,
  'control.mode': ({ control }) => control.mode,
  'control.owner': ({ control }) => control.owner,
  'control.group': ({ control }) => control.group,
  statePath: (config) => config.statePath,
  'proxy.host': ({ proxy }) => proxy.host,
  'proxy.port': ({ proxy }) => proxy.port,
};

/** The changed keys that a running daemon cannot adopt. */
export function restartOnlyChanges(running: Config, next: Config): string[] {
  return Object.entries(RESTART_ONLY).flatMap(([key, read]) => (read(running) === read(next) ? [] : [key]));
}
