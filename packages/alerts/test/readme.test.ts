import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test("the README's example delivers one alert and holds back the other", () => {
  const [, input] = readFileSync(new URL('../README.md', import.meta.url), 'utf8').split(/```(?:js)?\n/);
  const options = { cwd: new URL('..', import.meta.url), input, timeout: 30_000 };
  expect(String(execFileSync(process.execPath, ['--input-type=module'], options))).toBe('failover\n1\n');
});
