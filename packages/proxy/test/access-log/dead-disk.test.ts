import { open } from 'node:fs/promises';
import { expect, test, vi } from 'vitest';
import { httpApp } from '../kit/apps.js';
import { startProxy } from '../kit/proxy.js';
import { get } from '../kit/wire.js';

// No real disk can be made to hang on demand.
vi.mock('node:fs/promises', () => ({ open: vi.fn(() => new Promise(() => {})), stat: vi.fn() }));

test('a disk that never answers is asked once, and holds up neither requests nor the end', async () => {
  const { proxy, ask } = await startProxy([(await httpApp('app')).target], { accessLog: 'access.jsonl' });
  await ask();
  await expect.poll(() => open).toHaveBeenCalled();
  expect((await ask(get('/next'))).body).toBe('app');
  await proxy.shutdown(0);
  expect(open).toHaveBeenCalledOnce();
  expect(proxy.metrics().accessLog.droppedLines).toBe(2);
});
