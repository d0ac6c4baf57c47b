import { freePort } from '../../kit/ports.ts';
import { pin } from '../rig/machine.ts';
import { withSites } from '../rig/sites.ts';
import { prepareProfiler } from './profiler.ts';
import { PROXIES } from './proxies.ts';
import { runRound } from './round.ts';

const WARM_UP_SECONDS = 2;
const FEW_CONNECTIONS = 64;

/** Measures one kind of work on fresh proxies, and resolves with each one's rounds by its name. */
export function compare(work, flags, cores) {
  return withSites(async (createSite) => {
    const entrants = [];
    for (const name of flags.proxies) entrants.push(await enter(name, await createSite(), work, flags, cores));
    for (const entrant of entrants) await warmUp(entrant, work, cores);

    const results = Object.fromEntries(entrants.map(({ name }) => [name, []]));
    for (let round = 0; round < flags.rounds; round++) {
      // Going back and forth cancels a machine's steady drift.
      for (const entrant of round % 2 === 0 ? entrants : entrants.toReversed()) {
        const stopProfiling = await entrant.startProfiling?.(entrant.pid);
        const figures = await runRound(entrant, work, flags.seconds * (work.stretch ?? 1), cores);
        results[entrant.name].push({ ...figures, profile: await stopProfiling?.() });
      }
    }
    return results;
  });
}

/** First for the compiler, which needs many requests, then to fill a large pool of connections to the app. */
async function warmUp(entrant, work, cores) {
  const few = { ...work, connections: Math.min(work.connections, FEW_CONNECTIONS) };
  if (entrant.jit) await runRound(entrant, few, WARM_UP_SECONDS, cores);
  if (entrant.isProxy && work.connections > FEW_CONNECTIONS) await runRound(entrant, work, work.stretch ?? 1, cores);
}

/** Each proxy has a copy of the app, as one app could not hold the idle connections of them all. */
async function enter(name, site, work, flags, cores) {
  const { start, jit, profiled } = PROXIES[name];
  const appPort = await freePort();
  await work.app(site, appPort, work.connections);
  const startProfiling = flags.profile && profiled ? await prepareProfiler(site) : undefined;
  const pid = await start?.(site, appPort, work);
  const isProxy = pid !== undefined;
  if (isProxy) pin(pid, cores.proxy);

  const entrant = { name, port: isProxy ? site.port : appPort, pid, isProxy, jit, startProfiling };
  await work.check(entrant, work).catch((error) => {
    throw new Error(`${name} answers "${work.title}" wrongly: ${error.message}`);
  });
  return entrant;
}
