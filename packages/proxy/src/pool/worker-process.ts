import type { ChildProcess } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { ProxyError } from '../proxy-error.js';
import { Channel } from './channel.js';
import { removeWorkerFiles } from './socket-directory.js';

const START_TIMEOUT_MS = 10_000;
const EXIT_TIMEOUT_MS = 2_000;
const POLL_INTERVAL_MS = 5;

/** Spawns a worker and connects to it. If that fails or is aborted, neither the process nor its files stay. */
export async function startWorker(
  spawn: (controlPath: string) => ChildProcess,
  path: string,
  signal: AbortSignal,
): Promise<{ child: ChildProcess; channel: Channel }> {
  const child = spawn(path);
  child.unref();
  let failure: string | undefined;
  child.on('error', (error) => (failure = `could not be started: ${error.message}`));
  child.on('exit', (code, exitSignal) => (failure = `exited while starting (${exitSignal ?? `code ${code}`})`));

  const deadline = performance.now() + START_TIMEOUT_MS;
  while (failure === undefined && !signal.aborted && performance.now() < deadline) {
    const channel = await Channel.open(path).catch(() => delay(POLL_INTERVAL_MS));
    if (channel) return { child, channel };
  }
  const problem = failure ?? `did not open ${path} within ${START_TIMEOUT_MS} ms`;
  if (child.pid !== undefined) child.kill('SIGKILL');
  await waitUntilGone(child.pid);
  await removeWorkerFiles(path);
  throw new ProxyError('WORKER_FAILED', `A proxy worker ${problem}.`);
}

export async function waitUntilGone(pid: number | undefined): Promise<void> {
  const deadline = performance.now() + EXIT_TIMEOUT_MS;
  while (pid !== undefined && performance.now() < deadline && (await isRunning(pid))) await delay(POLL_INTERVAL_MS);
}

export function signalProcess(pid: number, signal: 'SIGKILL' | 0): boolean {
  // 0 and below stand for whole groups of processes, and 1 is never a worker.
  if (!Number.isInteger(pid) || pid <= 1) return false;
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

async function isRunning(pid: number): Promise<boolean> {
  if (!signalProcess(pid, 0)) return false;
  // An orphan stays a zombie where nothing reaps it, as in many containers. Our own child is reaped in a moment.
  const stat = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '');
  const [state, parent] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return state !== 'Z' || Number(parent) === process.pid;
}
