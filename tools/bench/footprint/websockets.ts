import { setTimeout as delay } from 'node:timers/promises';
import { median, memoryOf } from '../../kit/resources.ts';
import { upgrade } from '../programs/upgrade.mjs';
import { workerPids } from '../rig/cutover.ts';
import { descriptorLimit } from '../rig/machine.ts';
import { fixed, verdict, withSpread } from '../rig/print.ts';
import { running } from './app.ts';

const WANTED = 10_000;
const OPENING_AT_ONCE = 50;
const SPARE_DESCRIPTORS = 100;

export async function measureWebSockets(createSite, { rounds, idle }) {
  const count = Math.min(WANTED, Math.floor((descriptorLimit() - SPARE_DESCRIPTORS) / 2));
  const site = await createSite(running('echo-server.mjs'));
  await site.deploy('holder');
  const [worker] = await workerPids(site);
  await delay(idle * 1000);
  const baseline = memoryOf(worker);

  const sockets = [];
  try {
    while (sockets.length < count) {
      const length = Math.min(OPENING_AT_ONCE, count - sockets.length);
      sockets.push(...(await Promise.all(Array.from({ length }, () => upgrade(site.port)))));
    }
    const atOnce = memoryOf(worker);
    await delay(idle * 1000);
    const settled = memoryOf(worker);
    const times = [];
    for (let round = 0; round < rounds; round++) times.push(await timeSwitch(site, `v${round}`, count));

    const each = (memory, kind) => (memory[kind] - baseline[kind]) / count / 1000;
    const [rss, pss, earlyRss] = [each(settled, 'rssBytes'), each(settled, 'pssBytes'), each(atOnce, 'rssBytes')];
    const limited = count < WANTED ? `; ${fixed(WANTED)} need "ulimit -n ${2 * WANTED + SPARE_DESCRIPTORS}"` : '';
    return [
      verdict(
        Math.max(rss, pss) < 15,
        `${fixed(count)} idle WebSockets take under 15 KB each in the worker`,
        `RSS grew by ${fixed(rss, 1)} KB each and PSS by ${fixed(pss, 1)} after ${idle} s; ` +
          `RSS by ${fixed(earlyRss, 1)} right after they opened${limited}`,
      ),
      verdict(
        median(times) < 50,
        'With them open, a deploy switches in under 50 ms',
        `From healthy to switched: ${withSpread(times, 1)} ms, and ${fixed(Math.max(...times), 1)} at worst`,
      ),
    ];
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}

/** Rolls back afterwards, so that every deploy replaces the release that holds the WebSockets. */
async function timeSwitch(site, releaseId, count) {
  const reached = {};
  const onStream = ({ step }) => (reached[step] = performance.now());
  await site.control.call('deploy', { releasePath: site.release(releaseId), releaseId }, { onStream });
  if (!reached.healthy || !reached.switched) throw new Error(`The deploy reported only ${Object.keys(reached)}.`);

  await site.json('rollback', '--release-id', 'holder');
  await site.untilState(releaseId, 'stopped');
  const open = (await site.releaseStatus('holder')).connections.websocket;
  if (open !== count) throw new Error(`Only ${open} of ${count} WebSockets outlasted the deploy.`);
  return reached.switched - reached.healthy;
}
