import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';

async function bundled(entry) {
  const target = ['chrome111', 'firefox121', 'safari16.4'];
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, target, write: false });
  return outputFiles[0].text.trim();
}

// The admin listener serves one file, and its policy lets the page load nothing else.
const parts = {
  styles: `<style>${await bundled('src/styles/index.css')}</style>`,
  script: `<script>${await bundled('src/main.ts')}</script>`,
};
const page = await readFile('src/page.html', 'utf8');
await mkdir('dist', { recursive: true });
await writeFile(
  'dist/dashboard.html',
  page.replace(/<!-- (styles|script) -->/g, (_, name) => parts[name]),
);
