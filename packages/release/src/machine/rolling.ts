import type { Draft } from './draft.js';
import { isUp } from './launch.js';
import { activeRelease, isWanted, replicasOf } from './queries.js';
import { withdraw } from './restart.js';
import type { Release, Replica } from './state.js';

/**
 * Once a batch is up, as many of the old replicas make room for the next. The last of them stay until the switch,
 * so there is always one to go back to. Returns whether all of the new ones are up.
 */
export function roll(draft: Draft, release: Release): boolean {
  const { state } = draft;
  const old = activeRelease(state);
  const rolled = release.plan.processes.filter(({ batch }) => batch);
  const results = rolled.map(({ id, replicas }) => {
    const of = (owner: Release | undefined): Replica[] =>
      (owner ? replicasOf(state, owner) : []).filter(
        (replica) => replica.processId === id && isWanted(replica) && !replica.standsInFor,
      );
    const launched = of(release).filter(({ phase }) => phase.state !== 'waiting');
    if (!launched.every((replica) => isUp(state, replica))) return false;
    if (launched.length === replicas) return true;
    const room = Math.max(replicas, old?.plan.processes.find((each) => each.id === id)?.replicas ?? 0);
    const isReady = ({ phase }: Replica): number => Number(phase.state === 'ready');
    const best = of(old).sort((a, b) => isReady(b) - isReady(a) || a.index - b.index);
    for (const replica of best.slice(room - launched.length)) withdraw(draft, replica);
    return false;
  });
  return results.every(Boolean);
}
