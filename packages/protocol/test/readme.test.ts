import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

test("the README's example streams, answers and refuses", () => {
  const scratch = mkdtempSync(join(tmpdir(), 'cutover-test-'));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const cwd = new URL('..', import.meta.url);
  const input = /```js\n([^]*?)```/.exec(readFileSync(new URL('README.md', cwd), 'utf8'))?.[1];
  const args = ['--input-type=module', '-', join(scratch, 'control.sock')];
  const run = spawnSync(process.execPath, args, { cwd, input, encoding: 'utf8', timeout: 30_000 });
  expect(run).toMatchObject({ status: 0, stdout: 'Starting v2\nv2\nBAD_REQUEST\n', stderr: '' });
});
