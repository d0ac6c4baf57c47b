import { stripVTControlCharacters } from 'node:util';
import { start } from './processes.ts';

export const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Runs the CLI on a pseudo-terminal. What is written to `child.stdin` is typed. */
export function startOnTerminal(site, args, env = {}) {
  const command = `stty cols 200; exec ${[process.execPath, site.cli, ...args].map(quote).join(' ')}`;
  // With CI set, oclif would skip what it does on a real terminal.
  const options = { cwd: site.directory, env: { ...site.env, TERM: 'xterm', CI: '', ...env }, stdio: 'pipe' };
  return start('script', ['--quiet', '--return', '--command', command, '/dev/null'], options);
}

/** The lines that are left on the screen, once those that were overwritten are gone. */
export function screenOf(output) {
  const lines = output.split('\r\n').map((line) => stripVTControlCharacters(line.split('\r').at(-1)));
  return lines.filter(Boolean);
}
