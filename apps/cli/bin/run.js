#!/usr/bin/env node
const [command, ...rest] = process.argv.slice(2);
// A deploy has a bundle of its own, and this file is CommonJS, so that it starts without the ES module loader.
if (command === 'deploy' && !rest.includes('--help') && !rest.includes('-h')) require('../dist/deploy.cjs');
else void import('../dist/main.js');
