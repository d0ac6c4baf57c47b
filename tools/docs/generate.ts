// Writes the command reference of docs/cli.md from the built CLI.
import { readFileSync, writeFileSync } from 'node:fs';
import { builtCommands, CLI_PAGE, withReference } from './cli-reference.ts';

writeFileSync(CLI_PAGE, await withReference(readFileSync(CLI_PAGE, 'utf8'), builtCommands()));
