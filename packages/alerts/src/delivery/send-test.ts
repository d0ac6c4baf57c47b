import { messageOf, type Webhook } from './payloads.js';
import { post } from './post.js';

export interface TestResult {
  /** Its place in the list, from 0. */
  index: number;
  format: Webhook['format'];
  ok: boolean;
  error: string | null;
}

/** Tries each webhook once, whatever is muted or cooling down. */
export function sendTest(application: string, webhooks: Webhook[]): Promise<TestResult[]> {
  const message = messageOf({ kind: 'test', detail: 'Alerts reach this webhook.', at: Date.now() }, application);
  return Promise.all(
    webhooks.map(async ({ url, format }, index) => {
      const outcome = await post(url, message[format]);
      const error = outcome.result === 'delivered' ? null : outcome.error;
      return { index, format, ok: error === null, error };
    }),
  );
}
