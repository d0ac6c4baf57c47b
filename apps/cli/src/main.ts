import { fileURLToPath } from 'node:url';
import { Config, flush, run, settings } from '@oclif/core';
import { reportError } from './print/errors.js';

// Without this, oclif looks for a TypeScript compiler at every start.
settings.enableAutoTranspile = false;
// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? undefined : 1));
process.stderr.on('error', () => undefined);

try {
  const [first, ...rest] = process.argv.slice(2);
  const argv = first === 'help' ? [...rest, '--help'] : process.argv.slice(2);
  const config = await Config.load({ root: fileURLToPath(import.meta.url), userPlugins: false, devPlugins: false });
  // No plugin can get in the way of a built-in command, because none is loaded for it.
  const builtIn = config.commandIDs.some((id) => id.split(':')[0] === argv[0]) || /^(-v|--version)$/.test(first ?? '');
  if (builtIn) await run(argv, config);
  else await (await import('./plugins/run.js')).runWithPlugins(argv, config);
} catch (error) {
  process.exitCode = reportError(error, process.argv.includes('--json'));
}
await flush();
// A config is evaluated in this process, and may have left a timer or a connection open.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
process.exit();
