import { expect, test } from 'vitest';
import { Watcher } from '../src/index.js';

const standby = { releaseId: 'v1', ready: true };
const v2 = (states, fallback = standby) => ({
  releaseId: 'v2',
  replicas: states.split(' ').map((state, index) => ({ name: `web#${index}`, state })),
  ...(fallback && { fallback }),
});
const well = v2('serving');

test.each([
  [
    'relapses are one episode',
    [v2('down'), well, v2('skipped'), well, well, well, well],
    ['0 failover', '6 recovered'],
  ],
  ['one crashed replica of two is none', [v2('down serving')], []],
  ['nor is a crash with nothing to answer', [v2('down', null), v2('down', { ...standby, ready: false })], []],
  ['losing the standby is no recovery', [v2('skipped'), v2('serving', null)], ['0 failover', '1 failover-ended']],
  ['losing it later is', [v2('skipped'), well, well, well, v2('serving', null)], ['0 failover', '4 recovered']],
  ['a switch is none', [v2('skipped'), { ...well, releaseId: 'v3' }], ['0 failover', '1 failover-ended']],
])('failovers: %s', (_, looks, expected) => {
  const watcher = new Watcher();
  const seen = looks.flatMap((release, second) =>
    watcher.observe({ releases: [release] }, second * 1000).map(({ kind }) => `${second} ${kind}`),
  );
  expect(seen).toEqual(expected);
});

/** Each second is `[requests, errors, failovers]`. Returns the alerts by the second in which they came. */
function rates(rule, seconds) {
  const watcher = new Watcher();
  // What came before the first look is no news.
  let totals = { requests: 1000, errors: 1000, failovers: 0 };
  const alerts = [[0], ...seconds].flatMap(([requests, errors = 0, failovers = 0], second) => {
    totals = {
      requests: totals.requests + requests,
      errors: totals.errors + errors,
      failovers: totals.failovers + failovers,
    };
    return watcher
      .observe({ releases: [], traffic: { totals, rule } }, second * 1000)
      .map(({ detail }) => [second, detail]);
  });
  return Object.fromEntries(alerts);
}

const byCount = { percent: 2, windowRequests: 200 };

test('the fourth failure in 200 requests is an alert, hidden or not, however busy the past was', () => {
  expect(rates(byCount, [[50_000], [3, 3], [1, 0, 1], [5, 5]])).toEqual({
    3: '4 of the last 200 requests failed (2%; the limit is 2%). Another release answered 1 of them.',
  });
});

test('a request that both releases fail counts once', () => {
  expect(rates(byCount, [[200, 3, 3]])).toEqual({});
});

test('failures leave the window, and a first request that fails is not 100%', () => {
  expect(rates(byCount, [[1, 1], [2, 2], [200], [3, 3]])).toEqual({});
});

test('a rate that stays high is told every five minutes, and one that returns is told at once', () => {
  expect(Object.keys(rates(byCount, [...Array(302).fill([10, 5]), [200], [10, 5]]))).toEqual(['1', '301', '304']);
});

test('a window of time forgets by age, and needs enough requests', () => {
  const rule = { percent: 50, windowMs: 2000, minRequests: 10 };
  expect(rates(rule, [[9, 9], [0], [9, 4], [3, 2]])).toEqual({
    4: '6 of 12 requests in 2 s failed (50%; the limit is 50%).',
  });
});

test('a bad release has an alert of its own only when no rollback begins', () => {
  const watcher = new Watcher();
  const bad = { message: 'release went bad', data: { releaseId: 'v2', reason: 'It crashed.' } };
  watcher.read(bad, {}, 0);
  watcher.read({ message: 'rollback starting', data: bad.data }, {}, 1);
  expect(watcher.observe({ releases: [] }, 5000)).toEqual([]);
  watcher.read(bad, {}, 5000);
  const kinds = [6000, 7000, 8000].map((now) => watcher.observe({ releases: [] }, now)[0]?.kind);
  expect(kinds).toEqual([undefined, 'bad-release', undefined]);
});

test.each([
  [['deploy starting', 'traffic switched'], true, 'switched'],
  [['deploy starting', 'canary started'], false, 'canary'],
  [['promote starting', 'traffic switched'], false, 'switched'],
  [['canary aborted'], false, 'canary-aborted'],
])('%s is one alert', (messages, external, kind) => {
  const watcher = new Watcher();
  const alerts = messages.flatMap((message) => watcher.read({ message, data: { releaseId: 'v2' } }, { external }));
  expect(alerts).toMatchObject([{ kind, releaseId: 'v2' }]);
});
