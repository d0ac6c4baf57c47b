#!/usr/bin/env node
const [command, ...rest] = process.argv.slice(2);
// A deploy has a bundle of its own, and this file is CommonJS, so that it starts without the ES module loader.
// Help, and a word in place of a flag, need the whole CLI.
const isPlain = (rest[0] ?? '-').startsWith('-') && !rest.includes('--help') && !rest.includes('-h');
if (command === 'deploy' && isPlain) require('../dist/deploy.cjs');
else void import('../dist/main.js');
