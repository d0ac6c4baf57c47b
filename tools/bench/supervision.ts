// How `status` and the idle daemon fare with 200 supervised processes.
import { setTimeout as delay } from 'node:timers/promises';
import { cpuSecondsOf, median } from '../kit/resources.ts';
import { Site, web } from '../kit/site.ts';

const PROCESSES = 200;
const IDLE_SECONDS = 30;

const command = 'seq 100; exec sleep 3600';
const idlers = Array.from({ length: PROCESSES - 1 }, (_, index) => ({
  id: `idle-${index}`,
  command,
  memory: { limitBytes: '1GB' },
}));
const site = await Site.create({ processes: [...idlers, web()] });
try {
  const deployMs = await timed(() => site.deploy('v1'));
  const running = (await site.releaseStatus('v1')).processes.filter(({ state }) => state === 'running').length;
  console.log(`Deployed ${running} processes, their memory watched, in ${(deployMs / 1000).toFixed(1)} s`);
  await measure('started by this daemon');
  await site.killDaemon();
  await measure('adopted after a crash');
} finally {
  await site.destroy();
}

async function measure(situation) {
  const times = [];
  for (let round = 0; round < 9; round++) times.push(await timed(() => site.json('status')));
  const { pid } = (await site.status()).daemon;
  await delay(5000);
  const before = cpuSecondsOf(pid);
  await delay(IDLE_SECONDS * 1000);
  const percent = ((cpuSecondsOf(pid) - before) / IDLE_SECONDS) * 100;
  const slowest = Math.max(...times);
  console.log(
    `${situation}: status ${median(times).toFixed(0)} ms (slowest ${slowest.toFixed(0)}), idle ${percent.toFixed(1)}% of a core`,
  );
  if (slowest >= 1000 || percent >= 2) process.exitCode = 1;
}

async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}
