import { expect, test } from 'vitest';
import { runChaos } from './chaos.ts';
import { OPERATIONS } from './operations.ts';

test('a round of every operation under load break no promise', { timeout: 300_000 }, async () => {
  const { violations, requests } = await runChaos({ seed: 1, count: Object.keys(OPERATIONS).length });
  expect(violations).toEqual([]);
  expect(requests).toBeGreaterThan(200);
});
