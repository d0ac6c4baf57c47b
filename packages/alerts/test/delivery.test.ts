import { expect, test } from 'vitest';
import { startWebhook } from '../../../tools/kit/webhook.ts';
import { Outbox } from '../src/delivery/outbox.js';
import { messageOf } from '../src/delivery/payloads.js';

function post(hook, texts, backoffsMs = [1, 1]) {
  const outbox = new Outbox(hook.url, backoffsMs);
  const errors = [];
  for (const text of texts) outbox.add(JSON.stringify({ text }), (error) => errors.push(`${text}: ${error}`));
  return { outbox, errors, idle: () => expect.poll(() => outbox.size).toBe(0) };
}

test('a Retry-After is waited out, also by the next message when this one has no try left', async () => {
  const hook = await startWebhook((response, number) =>
    response.writeHead(number === 0 ? 429 : 200, { 'retry-after': '1' }).end(),
  );
  const { errors, idle } = post(hook, ['a', 'b'], []);
  await idle();
  expect(errors).toEqual(['a: It answered 429.']);
  expect(hook.received[1].arrivedAt - hook.received[0].arrivedAt).toBeGreaterThanOrEqual(1000);
});

test.each([
  [[429, 500, 200, 200], 'aaab', []],
  [[503, 503, 503, 200], 'aaab', ['a: It answered 503.']],
  [[404, 200], 'ab', ['a: It answered 404.']],
  [[307, 200], 'ab', ['a: It answered 307, and no redirect is followed.']],
])('answers of %s get the tries %s', async (statuses, tries, expected) => {
  const hook = await startWebhook((response, number) => response.writeHead(statuses[number], { location: '/' }).end());
  const { errors, idle } = post(hook, ['a', 'b']);
  await idle();
  expect([hook.labels().join(''), errors]).toEqual([tries, expected]);
});

test('an answer with no end counts by its status', async () => {
  const { errors, idle } = post(await startWebhook((response) => response.write('and so on')), ['a']);
  await idle();
  expect(errors).toEqual([]);
});

test('behind a hung webhook the oldest messages make room, and closing accounts for the rest', async () => {
  const { outbox, errors } = post(await startWebhook(() => {}), [...Array(102).keys()].map(String));
  expect(errors).toEqual(['1: 100 newer alerts were waiting.']);
  await outbox.close(10);
  expect([outbox.size, errors.length]).toEqual([0, 102]);
});

test.each([
  ['cuts a backoff short', {}, []],
  ['keeps to a Retry-After', { 'retry-after': new Date(Date.now() + 600_000).toUTCString() }, ['a: It answered 429.']],
])('closing %s', async (_, headers, expected) => {
  let answered;
  const read = new Promise((resolve) => (answered = resolve));
  const hook = await startWebhook((response, number) => {
    // The client hangs up once it has read the head.
    response
      .on('close', answered)
      .writeHead(number === 0 ? 429 : 200, headers)
      .write('.');
  });
  const { outbox, errors } = post(hook, ['a'], [600_000]);
  await read;
  await outbox.close(120_000);
  expect(errors).toEqual(expected);
});

const slack = (detail) => JSON.parse(messageOf({ kind: 'deployed', detail, at: 0 }, 'shop').slack);

test('quoted text is no markup, link, mention or line of its own', () => {
  const message = slack('<!here> & <https://a.test|b> @channel #ops [c](d) www.a.test *e*\n\x1b[31m\u202eRecovered:');
  const shown = '&lt;!here&gt; &amp; &lt;https://a.test|b&gt; @channel #ops [c](d) www.a.test *e* Recovered:';
  expect(message).toMatchObject({ mrkdwn: false, parse: 'none', link_names: false, unfurl_links: false });
  expect(message.blocks[0].text).toEqual({ type: 'plain_text', emoji: false, text: expect.stringContaining(shown) });
  expect(message.text).not.toMatch(/[<>\n]|@\w|#\w|:\/\/|\]\(|www\./);
});

test('a long text fits a Slack block, with no half entity', () => {
  const { text } = slack('&'.repeat(5000)).blocks[0].text;
  expect(text).toMatch(/^Deployed: shop on .*&amp;$/);
  expect(text.length).toBeLessThanOrEqual(3000);
});
