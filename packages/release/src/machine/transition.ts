import type { Draft } from './draft.js';
import { halt, recover } from './halt.js';
import type { Input } from './inputs.js';
import { launchRelease } from './launch.js';
import { advanceOperation, begin, cancel, failUnrecorded, onHookDone, onRouted, recall } from './operation.js';
import { activeRelease } from './queries.js';
import { onExited, onGaveUp, onReplicaDone, onStarted } from './replica-results.js';
import { advanceRestarts, requestRestart } from './restart.js';
import { prune } from './retention.js';
import { advanceRetirements, onDrained, retireNow } from './retirement.js';
import { publishTable } from './routing-table.js';
import { stopUnusedServices } from './services.js';
import type { State } from './state.js';

export type Outcome = Omit<Draft, 'now'>;

/**
 * The whole machine. It is pure: `state` is left as it is, and what must be done next follows from the
 * new state alone (see `tasksOf`). Throws a ReleaseError for a command that cannot be obeyed.
 */
export function transition(state: State, input: Input, now: number): Outcome {
  const draft: Draft = { state: structuredClone(state), now, notices: [], forgotten: [] };
  apply(draft, input);
  settle(draft);
  return { state: draft.state, notices: draft.notices, forgotten: draft.forgotten };
}

function apply(draft: Draft, input: Input): void {
  switch (input.type) {
    case 'begin':
      return begin(draft, input);
    case 'recall':
      return recall(draft, input);
    case 'cancel':
      return cancel(draft, input);
    case 'unrecorded':
      return failUnrecorded(draft, input.message);
    case 'retire':
      return retireNow(draft, input.release);
    case 'restart':
      return requestRestart(draft, input);
    case 'halt':
      return halt(draft, input.comeBack);
    case 'recover':
      return recover(draft, input);
    case 'started':
      return onStarted(draft, input.key);
    case 'exited':
      return onExited(draft, input);
    case 'gaveUp':
      return onGaveUp(draft, input.key);
    case 'replicaDone':
      return onReplicaDone(draft, input);
    case 'hookDone':
      return onHookDone(draft, input);
    case 'routed':
      return onRouted(draft, input);
    case 'drained':
      return onDrained(draft, input);
    case 'tick':
      return;
  }
}

/** Draws every consequence of the input. Each step may enable a later one, never an earlier one. */
function settle(draft: Draft): void {
  advanceRetirements(draft);
  stopUnusedServices(draft);
  advanceOperation(draft);
  const active = activeRelease(draft.state);
  if (active) launchRelease(draft, active);
  advanceRestarts(draft);
  prune(draft);
  publishTable(draft);
}
