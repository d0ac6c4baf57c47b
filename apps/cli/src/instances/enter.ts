import { enterInstance, Layout } from '@cutover/systemd';
import { Errors } from '@oclif/core';

/** Of any command. Only some have each. */
interface Flags {
  config?: string;
  listen?: string;
  url?: string;
  'ensure-daemon'?: boolean;
  'in-unit'?: boolean;
}

/** Makes this process act for an instance, and returns the path of its config. */
export async function enter(name: string, flags: Flags = {}, commandId?: string): Promise<string> {
  const rival = (['config', 'listen', 'url'] as const).find((flag) => flags[flag] !== undefined);
  if (rival) throw new Errors.CLIError(`--instance names its own config. Leave out --${rival}.`);
  const start = flags['ensure-daemon'] === true || commandId === 'ensure-daemon';
  return (await enterInstance(new Layout(), name, { start, inUnit: flags['in-unit'] })).configPath;
}
