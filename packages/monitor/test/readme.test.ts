import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test("the README's example prints what its comments say", () => {
  const cwd = new URL('..', import.meta.url);
  const input = readFileSync(new URL('README.md', cwd), 'utf8').split(/```(?:js)?\n/)[1];
  const promised = [...input.matchAll(/\/\/ (.*\n)/g)].map(([, line]) => line);
  expect(promised).toHaveLength(2);
  expect(execFileSync(process.execPath, ['--input-type=module'], { cwd, input, encoding: 'utf8' })).toBe(
    promised.join(''),
  );
});
