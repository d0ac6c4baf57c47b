export type {
  Command,
  Config,
  ConfigInput,
  HealthConfig,
  HookConfig,
  HookName,
  Policy,
  ProcessConfig,
  ProxyConfig,
} from '@cutover/config';
export { defineConfig } from '@cutover/config/define';
export type * from '@cutover/recipe';
