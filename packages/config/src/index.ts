export type {
  Command,
  Config,
  HealthConfig,
  HookConfig,
  HookName,
  Policy,
  ProcessConfig,
  ProxyConfig,
} from './config.js';
export { defineConfig } from './define-config.js';
export { ConfigError, type ConfigIssue } from './errors.js';
// readEnvFile(path): Promise<Record<string, string>>
export { readEnvFile } from './files/env-file.js';
export type { HookContext, ProcessContext, ResolvedHook, ResolvedProcess } from './launch/context.js';
// checkTemplates(config, env): void, throws ConfigError
export { checkTemplates } from './launch/check-templates.js';
// resolveProcess(config, processId, ProcessContext): ResolvedProcess
// resolveHook(config, name, HookContext): ResolvedHook | undefined
// envFilePath(config, processId, ProcessContext): string | undefined
export { envFilePath, resolveHook, resolveProcess } from './launch/resolve.js';
// loadConfig(path, {env, evaluator?, signal?}): Promise<Config>
export { loadConfig, type LoadOptions } from './load.js';
// findConfig({cwd, path?}): string (sync); stateHome(env): string; locateDaemon(path, options): Promise<DaemonLocation>
export { type DaemonLocation, findConfig, locateDaemon, stateHome } from './locate.js';
export { restartOnlyChanges } from './restart-only.js';
export type { ConfigInput } from './schema/config-schema.js';
