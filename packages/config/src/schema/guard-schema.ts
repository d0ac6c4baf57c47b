import { Type } from '@sinclair/typebox';
import { DURATION_PATTERN } from './units.js';
import { count, duration, either, flag, optional, section, text } from './values.js';

export const percent = (description: string, options: { default?: number } = {}): ReturnType<typeof count> =>
  count(description, {
    type: ['number', 'string'],
    pattern: '^\\d+(\\.\\d+)? ?%?$',
    minimum: 0.01,
    maximum: 100,
    spelling: 'percent',
    expected: 'a percentage above 0 and up to 100',
    ...options,
  });

export const standbySchema = section(
  optional({
    keepMs: duration('How long it stays, or `"indefinite"` for until the next deploy.', {
      pattern: `${DURATION_PATTERN}|^indefinite$`,
      default: 300_000,
      expected: 'milliseconds, a duration such as "5m" (at most 24 days), or "indefinite"',
    }),
    statuses: Type.Array(count('An HTTP status.', { minimum: 400, maximum: 599 }), {
      description: 'Answers of the active release that count as failures.',
      default: [500, 502, 503, 504],
      expected: 'a list of statuses such as [502, 503]',
    }),
    maxFails: count('Failures in a row after which a replica is skipped.', { default: 3, minimum: 1 }),
    failTimeoutMs: duration('How long it is skipped before it is tried again.', { default: 5000, minimum: 1 }),
  }),
);

export const errorRateSchema = section(
  optional({
    percent: percent('The share of failed requests that rolls back.', { default: 20 }),
    minRequests: count('The fewest requests to judge by.', { default: 20, minimum: 1 }),
  }),
);

export const autoRollbackSchema = section(
  optional({
    windowMs: duration('How long after the switch the release is watched.', { default: 60_000, minimum: 1 }),
    checkEveryMs: duration('Time between looks at its health and its error rate.', { default: 5000, minimum: 1 }),
    failThreshold: count('Failed probes in a row, or crashes of one replica, that roll back.', {
      default: 3,
      minimum: 1,
    }),
    errorRate: either(errorRateSchema, flag(''), {
      description: 'Roll back when too many requests fail.',
      default: true,
      expected: 'true, false, or an object with percent and minRequests',
    }),
  }),
);

export const stepSchema = section({
  percent: percent('Its share of the clients.'),
  ...optional({ durationMs: duration('How long it has that share.', { default: 60_000, minimum: 1 }) }),
});

export const guardKeys = {
  standby: either(standbySchema, flag(''), {
    description:
      'Keep the previous release running, to answer what the active one fails to. `true` takes the defaults.',
    default: false,
    expected: 'true, false, or an object such as { keepMs: "10m" }',
  }),
  autoRollback: either(autoRollbackSchema, flag(''), {
    description: 'Roll back a release that goes bad soon after the switch. `true` takes the defaults.',
    derivedDefault: 'on with `external`, else `false`',
    expected: 'true, false, or an object such as { windowMs: "2m" }',
  }),
  canary: section(
    optional({
      cookie: text("A cookie of the app, such as its session's, by which a client is first given its side.", {
        pattern: "^[\\w!#$%&'*+.^`|~-]+$",
        derivedDefault: 'by its address',
        expected: 'the name of a cookie, without spaces, "=" or ";"',
      }),
      steps: Type.Array(
        either(stepSchema, percent(''), { expected: 'a percentage, or { percent: 10, durationMs: "5m" }' }),
        {
          description: 'Makes every deploy a canary that passes these shares by itself. A bare number is a `percent`.',
          maxItems: 100,
          expected: 'a list such as [10, 50], of at most 100',
        },
      ),
    }),
    { description: 'How a canary gets its clients.' },
  ),
};
