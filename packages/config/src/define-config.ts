import type { ConfigInput } from './schema/config-schema.js';

type ConfigFunction = () => ConfigInput | Promise<ConfigInput>;

/** Gives an editor the types of a config. It returns its argument. */
export function defineConfig(config: ConfigInput): ConfigInput;
export function defineConfig(config: ConfigFunction): ConfigFunction;
export function defineConfig(config: ConfigInput | ConfigFunction): ConfigInput | ConfigFunction {
  return config;
}
