// Runs a TypeScript file of this folder on any supported Node: node tools/scripts/run.js FILE [ARGUMENTS]
import { resolve } from 'node:path';
import { runnerImport } from 'vite';

const [file] = process.argv.splice(2, 1);
await runnerImport(resolve(file));
