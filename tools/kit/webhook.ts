import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { until } from './processes.ts';

/** A webhook server on loopback. `answer` gets each response and its number, from 0. */
export async function startWebhook(answer = (response) => response.end('ok')) {
  const received = [];
  const server = createServer(async (request, response) => {
    received.push({ ...JSON.parse(await text(request)), arrivedAt: performance.now() });
    answer(response, received.length - 1);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${server.address().port}/services/s3cret-path`,
    received,
    /** What each message starts with. */
    labels: () => received.map((message) => message.text.split(':')[0]),
    next: (label) => until(() => received.find((message) => message.text.startsWith(`${label}:`)), `"${label}"`),
  };
}
