import { expect, test } from 'vitest';
import { child, numbersAfter, open, shellChild, stranger } from './harness.js';

test('a socket of any member is owned, until it closes', async () => {
  const { supervisor, printed } = await open();
  await supervisor.start('app', { command: `${shellChild('port=0')} & sleep 120` });
  const [[port], [pid]] = [await printed('port'), await printed('ready')];
  for (const host of ['127.0.0.1', 'localhost', '0.0.0.0', '::ffff:127.0.0.1']) {
    expect(await supervisor.listener('app', { host, port })).toEqual({ kind: 'owned' });
  }
  process.kill(pid, 'SIGKILL');
  await expect
    .poll(() => supervisor.listener('app', { host: '127.0.0.1', port }))
    .toEqual({ kind: 'none', listening: [] });
});

test("another program's socket is a stranger's", async () => {
  const { supervisor } = await open();
  const [port] = numbersAfter('port', (await stranger(child('port=0'))).lines());
  await supervisor.start('app', { command: 'sleep 120' });
  expect(await supervisor.listener('app', { host: '127.0.0.1', port })).toEqual({ kind: 'stranger' });
});

test('a tree that listens elsewhere says where', async () => {
  const { supervisor, printed } = await open();
  await supervisor.start('app', { command: child('port=0', 'host=127.0.0.2') });
  const [port] = await printed('port');
  expect(await supervisor.listener('app', { host: '127.0.0.3', port })).toEqual({
    kind: 'none',
    listening: [{ host: '127.0.0.2', port }],
  });
});

test.each(['0.0.0.0', '::'])('a socket on %s takes connections to loopback', async (host) => {
  const { supervisor, printed } = await open();
  await supervisor.start('app', { command: child('port=0', `host=${host}`) });
  const [port] = await printed('port');
  expect(await supervisor.listener('app', { host: '127.0.0.1', port })).toEqual({ kind: 'owned' });
});
