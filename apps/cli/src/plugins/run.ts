import { type Config, run } from '@oclif/core';
import { warn } from '../print/text.js';
import { loadPlugins, withPlugins } from './load.js';

/** Runs a command that is not built in, or the help that lists them all. */
export async function runWithPlugins(argv: string[], builtIn: Config): Promise<void> {
  const plugins = await loadPlugins(builtIn, configFlagIn(argv));
  const config = await withPlugins(builtIn, plugins);
  const [word = '--help'] = argv;
  const isKnown = word.startsWith('-') || config.commandIDs.some((id) => id.split(':')[0] === word.split(':')[0]);
  const [failure, ...others] = plugins.failures;
  // The command is most likely one of those that could not be loaded.
  for (const { message } of isKnown ? plugins.failures : others) warn(message);
  if (failure && !isKnown) throw failure;
  await run(argv, config);
}

/** The config names the plugins, so it has to be found before any command can parse its flags. */
function configFlagIn(argv: string[]): string | undefined {
  for (const [index, word] of argv.entries()) {
    if (word === '--') break;
    if (word === '-c' || word === '--config') return argv[index + 1];
    const [, attached] = /^(?:--config=|-c=?)(.+)$/s.exec(word) ?? [];
    if (attached !== undefined) return attached;
  }
  return undefined;
}
