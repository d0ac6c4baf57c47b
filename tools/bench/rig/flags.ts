import { parseArgs } from 'node:util';

/**
 * Reads the command line by example: a number is the default of a count, `false` is a switch, and an array holds the
 * names that a list may have, which are also its default. Its `others` may be named too.
 */
export function readFlags(defaults) {
  const entries = Object.entries(defaults);
  const options = entries.map(([name, example]) => [name, { type: example === false ? 'boolean' : 'string' }]);
  try {
    const { values } = parseArgs({ options: Object.fromEntries(options) });
    return Object.fromEntries(entries.map(([name, example]) => [name, read(name, example, values[name])]));
  } catch (error) {
    const usage = entries.map(([name, example]) =>
      `  --${name} ${example || ''}${example.others ? ` (also ${example.others})` : ''}`.trimEnd(),
    );
    console.error(`${error.message}\nThe flags, with their defaults:\n${usage.join('\n')}`);
    process.exit(2);
  }
}

function read(name, example, given) {
  if (given === undefined || given === true) return given ?? example;
  if (typeof example === 'number') {
    if (!/^[1-9]\d*$/.test(given)) throw new Error(`--${name} takes a whole number above 0, not "${given}".`);
    return Number(given);
  }
  const unknown = given.split(',').find((item) => !example.includes(item) && !example.others?.includes(item));
  if (unknown !== undefined) throw new Error(`--${name} has no "${unknown}".`);
  return [...new Set(given.split(','))];
}
