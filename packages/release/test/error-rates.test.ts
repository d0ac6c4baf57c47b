import { expect, test } from 'vitest';
import { addTraffic, isClearlyWorse } from '../src/engine/error-rates.js';

const tally = (errors, requests) => ({ errors, requests });

test.each([
  ['four errors are too few', tally(4, 4), tally(0, 1000), false],
  ['five are enough', tally(5, 5), tally(0, 1000), true],
  ['5 in 100 may be chance beside 1%', tally(5, 100), tally(10, 1000), false],
  ['50 in 1000 are not', tally(50, 1000), tally(10, 1000), true],
  ['under a point more is let pass', tally(9000, 1_000_000), tally(0, 1000), false],
  ['both fail alike', tally(500, 1000), tally(5000, 10_000), false],
  ['the active release had no request', tally(50, 100), tally(0, 0), true],
])('whether a canary is clearly worse: %s', (_, canary, active, worse) => {
  expect(isClearlyWorse(canary, active)).toBe(worse);
});

test('a tally counts diverted requests as errors, and neither other targets nor a count that began anew', () => {
  const counts = (requests, errors, diverted) => ({ requests, errors, diverted });
  const before = { targets: { one: counts(10, 1, 0), anew: counts(50, 5, 5) } };
  const after = { targets: { one: counts(20, 3, 4), anew: counts(0, 0, 0), other: counts(9, 9, 9) } };
  const sum = tally(0, 0);
  addTraffic(sum, ['one', 'anew', 'unseen'], before, after);
  expect(sum).toEqual(tally(6, 14));
});
