import { expect, test } from 'vitest';
import { checkTemplates, resolveWebhooks } from '../src/index.js';
import { load } from './scratch.js';

const webhooks = [{ url: 'https://chat.test/{{env.HOOK}}' }];

test('alerts have defaults, and a URL takes variables', async () => {
  const config = await load({ alerts: { webhooks } });
  expect(config.alerts).toMatchObject({ cooldownMs: 300_000, errorRate: { percent: 2, windowRequests: 200 } });
  expect(resolveWebhooks(config, { HOOK: 'a' })).toEqual([{ url: 'https://chat.test/a', format: 'slack' }]);
  const { alerts } = await load({ alerts: { webhooks, errorRate: { windowMs: '1m' } } });
  expect(alerts.errorRate).toEqual({ percent: 2, windowMs: 60_000, minRequests: 20 });
});

test.each([
  [{ webhooks: [{ url: 'chat.test/s3cret' }] }, 'alerts.webhooks[0].url is no http or https URL'],
  [{ webhooks: [{ url: 'https://chat.test/{{s3cret}}' }] }, 'alerts.webhooks[0].url has a template other'],
  [{ webhooks: ['https://chat.test/s3cret'] }, 'alerts.webhooks[0] cannot be'],
  [{ webhooks: [{}] }, 'alerts.webhooks[0].url is missing'],
  [{ webhooks: [{ url: '{{env.HOOK}}' }] }, 'is no http or https URL with {{env.HOOK}} filled in'],
  [{ webhooks: [{ url: '{{env.OTHER}}' }] }, 'uses {{env.OTHER}}, which has no value'],
  [{ webhooks, errorRate: { windowMs: '1m', windowRequests: 5 } }, 'has both windowRequests and windowMs'],
  [{ webhooks, errorRate: { minRequests: 5 } }, 'alerts.errorRate.minRequests needs windowMs'],
])('%j is one mistake, told without the URL', async (alerts, message) => {
  const error = await load({ alerts })
    .then((config) => checkTemplates(config, { HOOK: 's3cret' }))
    .catch((thrown) => thrown);
  expect(error.issues).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(error.message).not.toContain('s3cret');
});
