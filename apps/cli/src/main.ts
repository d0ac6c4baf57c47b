import { flush, run, settings } from '@oclif/core';
import { reportError } from './print/errors.js';

// Without this, oclif looks for a TypeScript compiler at every start.
settings.enableAutoTranspile = false;
// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? undefined : 1));
process.stderr.on('error', () => undefined);

try {
  const [first, ...rest] = process.argv.slice(2);
  await run(first === 'help' ? [...rest, '--help'] : process.argv.slice(2), import.meta.url);
} catch (error) {
  process.exitCode = reportError(error, process.argv.includes('--json'));
}
await flush();
// A config is evaluated in this process, and may have left a timer or a connection open.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
process.exit();
