import { copyFile } from 'node:fs/promises';
import { build } from 'esbuild';

// Each process is one file that needs nothing beside it, so that it can be copied out of the installation.
await build({
  entryPoints: ['keeper', 'daemon', 'worker', 'evaluator', 'plugins'].map((name) => `dist/bin/${name}.js`),
  outdir: 'dist/runtime',
  outExtension: { '.js': '.mjs' },
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // ES modules can be tree-shaken.
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
});
await copyFile(new URL(import.meta.resolve('@cutover/dashboard/dashboard.html')), 'dist/runtime/dashboard.html');
