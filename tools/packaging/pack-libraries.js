// Packs each built library, and prints the tarballs' paths: node tools/packaging/pack-libraries.js [FOLDER]
import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';

const root = join(import.meta.dirname, '../..');
const destination = resolve(process.env.INIT_CWD ?? '', process.argv[2] ?? '.');

// Unlike npm, pnpm turns `workspace:^` into a version range, and adds the workspace's LICENSE.
const pack = ['--filter', './packages/*', 'pack', '--json', '--pack-destination', destination];
const report = execFileSync('npm', ['run', '-s', 'pnpm', '--', ...pack], { cwd: root, encoding: 'utf8' });
for (const { filename } of JSON.parse(report)) console.log(filename);
