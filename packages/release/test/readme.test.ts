import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test("the README's example starts the new release before it stops the old one", () => {
  const cwd = new URL('..', import.meta.url);
  const input = /```js\n([^]*?)```/.exec(readFileSync(new URL('README.md', cwd), 'utf8'))?.[1];
  const run = spawnSync(process.execPath, ['--input-type=module'], { cwd, input, encoding: 'utf8', timeout: 30_000 });
  const stdout = 'start web of v1\nstart web of v2\nstop web of v1\nstop web of v2\n';
  expect(run).toMatchObject({ status: 0, stdout, stderr: '' });
});
