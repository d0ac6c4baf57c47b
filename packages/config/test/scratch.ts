import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ConfigError, loadConfig } from '../src/index.js';

export const env = { PATH: process.env.PATH, CUTOVER_HOME: '/srv/state' };
export const web = { id: 'web', policy: 'proxied', command: 'node server.js' };
export const release = {
  releaseId: 'r1',
  releasePath: '/srv/r1',
  revision: 'abc',
  replicaIndex: 0,
  ports: { web: 3000 },
  env,
};

/** A folder named "shop" that holds the files until the test ends. */
export function folderWith(files: Record<string, string | Buffer>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'cutover-config-')));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const folder = join(root, 'shop');
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function fileWith(name: string, content: string | Buffer, others = {}) {
  return join(folderWith({ [name]: content, ...others }), name);
}

export function loadFile(name: string, content: string | Buffer, others = {}) {
  return loadConfig(fileWith(name, content, others), { env });
}

export function load(config: object) {
  return loadFile('c.json', JSON.stringify({ processes: [web], ...config }, null, 2));
}

/** Each issue as "message fix". */
export async function issuesOf(attempt: Promise<unknown>) {
  const error = await attempt.then(
    () => new Error('It was accepted'),
    (reason) => reason,
  );
  if (!(error instanceof ConfigError)) throw error;
  return error.issues.map(({ message, fix }) => `${message} ${fix}`);
}
