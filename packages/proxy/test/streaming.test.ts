import { once } from 'node:events';
import type { Socket } from 'node:net';
import { expect, test } from 'vitest';
import { NOTHING_OPEN, startRig } from './kit/proxy.js';
import { CHUNKED, get, lines, ok, post } from './kit/wire.js';

const BLOCK = Buffer.alloc(1024 * 1024);
const HUGE = 128 * BLOCK.length;

/** Writes until the other side stops taking bytes, and returns how many were written. */
async function fill(socket: Socket) {
  let written = 0;
  while (written < HUGE) {
    written += BLOCK.length;
    if (socket.write(BLOCK)) continue;
    if (!(await once(socket, 'drain', { signal: AbortSignal.timeout(200) }).catch(() => false))) break;
  }
  return written;
}

test('the head and each chunk are passed on as they come', async () => {
  const { client, upstream } = await (await startRig()).forward(get());
  upstream.send(CHUNKED);
  expect(await client.head()).toMatch('200 OK');
  for (const chunk of ['3\r\none\r\n', '3\r\ntwo\r\n', '0\r\n\r\n']) {
    upstream.send(chunk);
    expect(await client.take(chunk.length)).toBe(chunk);
  }
});

test.each(['download', 'upload', 'tunnel'])('a slow reader holds back the writer of a huge %s', async (kind) => {
  const rig = await startRig();
  const request = kind === 'upload' ? post('', HUGE) : get();
  const { client, upstream } = await (kind === 'tunnel' ? rig.tunnel() : rig.forward(request));
  if (kind === 'download') {
    upstream.send(lines('HTTP/1.1 200 OK', `Content-Length: ${HUGE}`));
    await client.head();
  }
  const [writer, reader] = kind === 'download' ? [upstream, client] : [client, upstream];
  let received = 0;
  reader.socket.pause().removeAllListeners('data');
  reader.socket.on('data', (chunk) => (received += chunk.length));
  const written = await fill(writer.socket);
  expect(written).toBeLessThan(HUGE);
  reader.socket.resume();
  await expect.poll(() => received).toBe(written);
});

test('no limit cuts an upload that makes progress', async () => {
  const limits = { headTimeoutMs: 300, responseTimeoutMs: 300, stallTimeoutMs: 300, clientIdleTimeoutMs: 300 };
  const { client, upstream } = await (await startRig(limits)).forward(post('', 80));
  const drip = setInterval(() => client.send('a'), 20);
  await upstream.take(80).finally(() => clearInterval(drip));
  upstream.send(ok());
  expect((await client.response()).status).toBe(200);
});

test('an upload that stalls gets 408', async () => {
  const { client, upstream } = await (await startRig({ stallTimeoutMs: 50 })).forward(post('half', 8));
  expect((await client.response()).status).toBe(408);
  expect(await upstream.rest()).toBe('half');
});

test('a client that stops reading is dropped', async () => {
  const rig = await startRig({ stallTimeoutMs: 50 });
  const { client, upstream } = await rig.forward(get());
  client.socket.pause();
  await fill(upstream.send(lines('HTTP/1.1 200 OK')).socket);
  await upstream.ended;
  expect(rig.open()).toEqual(NOTHING_OPEN);
});

test('an early answer to a large upload reaches the client', async () => {
  const { client, upstream } = await (await startRig()).forward(post('', HUGE));
  upstream.socket.pause();
  await fill(client.socket);
  upstream.send(lines('HTTP/1.1 413 Too Large', 'Content-Length: 0')).socket.destroySoon();
  expect((await client.response()).status).toBe(413);
});

test('an app may answer while the upload goes on', async () => {
  const { client, upstream } = await (await startRig()).forward(post('a', 2));
  upstream.send(CHUNKED);
  await client.head();
  client.send('b');
  upstream.send(`2\r\n${await upstream.take(2)}\r\n0\r\n\r\n`);
  expect(await client.head()).toBe('2\r\nab\r\n0\r\n\r\n');
});

test('responseTimeoutMs gives 504 for a late head, and spares a slow body', async () => {
  const rig = await startRig({ responseTimeoutMs: 300 });
  const slow = await rig.forward(get());
  slow.upstream.send(ok('ab').slice(0, -1));
  const late = await rig.forward(get());
  expect((await late.client.response()).status).toBe(504);
  await late.upstream.ended;
  slow.upstream.send('b');
  expect((await slow.client.response()).body).toBe('ab');
});
