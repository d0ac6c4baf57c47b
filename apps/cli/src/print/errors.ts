import { paint, plain } from './text.js';

interface KnownError {
  message?: string;
  code?: unknown;
  stack?: string;
  issues?: unknown;
  oclif?: { exit?: number };
}

/** The one place where a failure is shown. Returns the exit code. */
export function reportError(error: unknown, json: boolean): number {
  const { message = String(error), code, stack, issues, oclif } = (error ?? {}) as KnownError;
  if (code === 'EEXIT') return oclif?.exit ?? 1;
  const text = oclif ? reword(message) : message;
  process.stderr.write(`${paint('red', 'Error:', process.stderr)} ${plain(text)}\n`);
  if (process.env.CUTOVER_DEBUG) process.stderr.write(`${stack}\n`);
  if (json) process.stdout.write(`${JSON.stringify({ status: 'error', error: text, code, issues }, null, 2)}\n`);
  return oclif?.exit || 1;
}

function reword(oclifMessage: string): string {
  return oclifMessage
    .replace(/^command (-.*?)(:.*)? not found$/, 'Flags follow the command, as in "cutover status $1 …".')
    .replace(/^command deploy:(.+) not found$/, 'deploy takes no argument. Did you mean --release-path $1?')
    .replace(/^command ([^:]+):(.+) not found$/, 'There is no command "$1 $2". See "cutover --help".')
    .replace(/^command (.+) not found$/, 'There is no command "$1". See "cutover --help".')
    .replace(/^Parsing (--\S+) \n\t/, '$1: ')
    .replace(/\.?\nSee more help with --help$/, '. See --help.');
}
