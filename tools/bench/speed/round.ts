import { closeSync, openSync, readSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { isRunning, until } from '../../kit/processes.ts';
import { cpuSecondsOf, memoryOf } from '../../kit/resources.ts';
import { ticksOf } from '../rig/machine.ts';

/** Loads one proxy. Figures of the proxy's own process are absent when there is none. */
export async function runRound({ name, port, pid, isProxy }, work, seconds, cores) {
  const before = { cpu: isProxy && cpuSecondsOf(pid), ticks: ticksOf(cores.load) };
  const sampleUnderLoad = async () => {
    await delay(seconds * 900);
    return { unaccepted: acceptQueueOf(port), megabytes: isProxy ? memoryOf(pid).pssBytes / 1e6 : undefined };
  };
  const [report, sample] = await Promise.all([work.client(port, work, seconds), sampleUnderLoad()]);
  const [busy, idle] = ['busy', 'idle'].map((kind) => ticksOf(cores.load)[kind] - before.ticks[kind]);
  const round = {
    ...report,
    ...sample,
    rate: report.requests / report.seconds,
    loadPercent: (busy / (busy + idle)) * 100,
  };
  if (!isProxy) return round;

  if (!isRunning(pid)) throw new Error(`${name} died under load.`);
  const cpu = cpuSecondsOf(pid) - before.cpu;
  await untilQuiet(name, pid);
  return { ...round, cpuMicros: (cpu / report.requests) * 1e6, cpuPercent: (cpu / report.seconds) * 100 };
}

/** Closing thousands of connections would otherwise take from the next proxy's round. */
function untilQuiet(name, pid) {
  return until(async () => {
    const before = cpuSecondsOf(pid);
    await delay(40);
    return cpuSecondsOf(pid) === before;
  }, `${name} to go quiet`);
}

/** wrk reports neither latency nor an error for a connection that is never accepted. */
function acceptQueueOf(port) {
  const address = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  const listener = new RegExp(`${address} 00000000:0000 0A \\w{8}:(\\w{8})`);
  const file = openSync('/proc/net/tcp', 'r');
  try {
    // Listeners come first, and reading all that follows would disturb the round.
    const page = Buffer.alloc(4096);
    for (let text = '', count; (count = readSync(file, page)) > 0;) {
      text = text.slice(-100) + page.toString('latin1', 0, count);
      const queue = listener.exec(text)?.[1];
      if (queue) return parseInt(queue, 16);
    }
    throw new Error(`Nothing listens on port ${port}.`);
  } finally {
    closeSync(file);
  }
}
