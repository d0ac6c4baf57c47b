import { freePort } from '../../kit/ports.ts';
import { cpuSecondsOf } from '../../kit/resources.ts';
import { APPS } from '../rig/apps.ts';
import { runWrk } from '../rig/clients.ts';
import { serveCutover } from '../rig/cutover.ts';
import { fixed, sum, verdict } from '../rig/print.ts';

const CONNECTIONS = 64;
const LEAST_PERCENT = 25;

export async function measureWorkers(createSite, { seconds }) {
  const site = await createSite();
  const appPort = await freePort();
  await APPS.page(site, appPort, CONNECTIONS);
  const pids = await serveCutover(site, appPort, { workers: 2 });

  const lines = [];
  for (const [clients, headers] of [
    ['kept-alive connections', {}],
    ['clients that connect for each request', { Connection: 'close' }],
  ]) {
    const load = () => runWrk(site.port, { connections: CONNECTIONS, headers }, seconds);
    // Compiling takes CPU in both workers, however the requests are spread.
    await load();
    const before = pids.map(cpuSecondsOf);
    const { socketErrors, badStatuses } = await load();
    const used = pids.map((pid, at) => cpuSecondsOf(pid) - before[at]);
    const shares = used.map((cpu) => (cpu / sum(used)) * 100);
    const parts = used.map((cpu, at) => `${fixed(cpu, 2)} s (${fixed(shares[at])}%)`);
    lines.push(
      verdict(
        pids.length === 2 && Math.min(...shares) >= LEAST_PERCENT && socketErrors + badStatuses === 0,
        `Two workers each take at least ${LEAST_PERCENT}% of the work of ${CONNECTIONS} ${clients}`,
        `CPU in ${seconds} s: ${parts.join(' and ')}, with ${socketErrors + badStatuses} errors`,
      ),
    );
  }
  return lines;
}
