import { isDeepStrictEqual } from 'node:util';
import type { Draft } from './draft.js';
import { activeRelease, getRelease, isWanted, replicasOf } from './queries.js';
import type { Replica, State, Target } from './state.js';

/** Numbers a new table if the targets have changed, and returns the version that holds now. */
export function publishTable({ state }: Draft): number {
  const targets = targetsOf(state);
  // A switch ends when its table is acknowledged, so it needs a new one even if there are no targets to change.
  const switchHasNoTable =
    state.operation?.step === 'switching' && state.routing.applied === state.routing.table.version;
  if (switchHasNoTable || !isDeepStrictEqual(targets, state.routing.table.targets)) {
    state.routing.table = { version: state.routing.table.version + 1, targets };
  }
  return state.routing.table.version;
}

function targetsOf(state: State): Target[] {
  const { operation } = state;
  const serving = operation?.step === 'switching' ? getRelease(state, operation.release) : activeRelease(state);
  if (!serving) return [];
  return replicasOf(state, serving)
    .filter(isTarget)
    .flatMap(({ key, port, phase }) =>
      port === null ? [] : [{ id: key, address: { host: serving.plan.host, port }, down: phase.state !== 'ready' }],
    );
}

/** No request waits for a replica that is not coming back. */
function isTarget(replica: Replica): boolean {
  return replica.role === 'proxied' && isWanted(replica) && replica.phase.state !== 'failed';
}
