import { Type } from '@sinclair/typebox';
import { percent } from './guard-schema.js';
import { choice, count, duration, either, flag, optional, section, text } from './values.js';

export const webhookSchema = section({
  url: text('Where to post. It may hold `{{env.NAME}}`.', { expected: 'an http or https URL, or "{{env.NAME}}"' }),
  ...optional({ format: choice(['slack', 'json'], 'The shape of the body.', { default: 'slack' }) }),
});

export const alertRateSchema = section(
  optional({
    percent: percent('The share of failed requests that sets it off.', { default: 2 }),
    windowRequests: count('Judge the last so many requests.', { default: 200, minimum: 1, maximum: 100_000 }),
    windowMs: duration('Judge the requests of this long, in place of `windowRequests`.', {
      minimum: 1000,
      maximum: 86_400_000,
      expected: 'a duration from "1s" to "1d"',
    }),
    minRequests: count('With `windowMs`, the fewest requests to judge by.', { default: 20, minimum: 1 }),
  }),
);

export const alertsSchema = section(
  {
    webhooks: Type.Array(webhookSchema, {
      description: 'Each gets every alert.',
      maxItems: 20,
      expected: 'a list such as [{ url: "{{env.SLACK_WEBHOOK_URL}}" }], of at most 20',
    }),
    ...optional({
      cooldownMs: duration('How long an alert holds back others of its kind.', { default: 300_000 }),
      errorRate: either(alertRateSchema, flag(''), {
        description: 'Alert when too many requests fail.',
        default: true,
        expected: 'true, false, or an object such as { percent: 5, windowMs: "1m" }',
      }),
    }),
  },
  { description: 'Where [alerts](alerts.md) go.' },
);
