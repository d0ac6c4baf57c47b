import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test("the README's example switches, drains and exits with no warning", () => {
  const cwd = new URL('..', import.meta.url);
  const input = /```js\n([^]*?)```/.exec(readFileSync(new URL('README.md', cwd), 'utf8'))?.[1];
  const run = spawnSync(process.execPath, ['--input-type=module'], { cwd, input, encoding: 'utf8', timeout: 30_000 });
  expect(run).toMatchObject({ status: 0, stdout: 'blue\ngreen\n', stderr: '' });
});
