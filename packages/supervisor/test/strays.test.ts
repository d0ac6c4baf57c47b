import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findProcesses, identify, isAlive, stopStrays } from '../src/index.js';
import { child, lives, numbersAfter, stranger } from './harness.js';

test.each(['with', 'without'])('matches and their descendants are found and stopped %s ps', async (way) => {
  const tag = randomUUID();
  const match = await stranger(child('stubborn', 'session', tag));
  const other = await stranger(child(tag));
  const pids = [match.pid, ...numbersAfter('member', match.lines())];
  if (way === 'without') vi.stubEnv('PATH', '/no/such/folder');
  onTestFinished(() => void vi.unstubAllEnvs());
  const found = await findProcesses({ includes: [tag, 'stubborn'] });
  expect(found.map(({ pid }) => pid)).toEqual(pids);
  await stopStrays(found, { timeoutMs: 50 });
  expect([...pids, other.pid].map(lives)).toEqual([false, false, true]);
});

test('the caller and its ancestors never match, and neither does everything', async () => {
  const other = await stranger(child());
  const pids = (await findProcesses({ includes: [basename(process.execPath)] })).map(({ pid }) => pid);
  expect([other.pid, process.pid, process.ppid].map((pid) => pids.includes(pid))).toEqual([true, false, false]);
  await expect(findProcesses({ includes: [''] })).rejects.toMatchObject({ code: 'INVALID_SPEC' });
});

test('a stray whose pid has changed hands is not signalled', async () => {
  const { pid } = await stranger(child());
  await stopStrays([{ pid, bootId: identify(pid)?.bootId ?? '', startTime: '1' }], { timeoutMs: 0 });
  expect(lives(pid)).toBe(true);
});

test('a zombie is dead', async () => {
  // The child speaks up only once its parent has become a program that never reaps.
  const script = `sh -c 'until grep -q sleep /proc/$PPID/comm; do :; done; echo ready $$; exec sleep 120' & exec sleep 120`;
  const [pid] = numbersAfter('ready', (await stranger(['sh', '-c', script])).lines());
  const identity = identify(pid) ?? expect.unreachable();
  expect(isAlive(identity)).toBe(true);
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => isAlive(identity)).toBe(false);
  expect(process.kill(pid, 0)).toBe(true);
});
