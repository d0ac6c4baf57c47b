import { awaitsHook } from './operation.js';
import type { HookName } from './plan.js';
import { planOf, replicasOf } from './queries.js';
import type { Drain, Operation, Release, Replica, RoutingTable, State } from './state.js';

/** Work in the outside world. Each is safe to repeat, but for a hook, which recovery never resumes. */
export type Work =
  | { type: 'route'; table: RoutingTable }
  | { type: 'hook'; hook: HookName; operation: Operation }
  | ({ type: 'drain'; release: number; targets: string[] } & Drain)
  | { type: 'replica'; replica: Replica };

export interface Task {
  /** What it acts on. Tasks on one subject never overlap. */
  subject: string;
  /** Differs when the subject's task has to begin anew. */
  edition: string;
  /** Whether the last try failed, so that this one waits a little. */
  retry: boolean;
  work: Work;
}

/** All that should be going on in this state. The engine starts what is missing and aborts the rest. */
export function tasksOf(state: State): Task[] {
  return [
    ...routeTasks(state),
    ...hookTasks(state),
    ...state.releases.flatMap((release) => drainTasks(state, release)),
    ...state.replicas.filter((replica) => hasWork(state, replica)).map(replicaTask),
  ];
}

function routeTasks({ routing: { table, applied, failures } }: State): Task[] {
  if (applied === table.version) return [];
  const work = { type: 'route', table } as const;
  return [{ subject: 'router', edition: `${table.version}/${failures}`, retry: failures > 0, work }];
}

function hookTasks({ operation }: State): Task[] {
  if (!operation || operation.step === 'processes' || operation.step === 'switching') return [];
  if (!awaitsHook(operation)) return [];
  const work = { type: 'hook', hook: operation.step, operation } as const;
  return [{ subject: 'hook', edition: `${operation.id}/${operation.step}`, retry: false, work }];
}

function drainTasks(state: State, release: Release): Task[] {
  if (release.phase.state !== 'draining' || state.routing.applied < release.phase.tableVersion) return [];
  const { deadline, tableVersion } = release.phase;
  const targets = replicasOf(state, release)
    .filter(({ role }) => role === 'proxied')
    .map(({ key }) => key);
  const work = { type: 'drain', release: release.serial, targets, deadline, tableVersion } as const;
  return [{ subject: `release/${release.serial}`, edition: `${tableVersion}/${deadline}`, retry: false, work }];
}

function hasWork(state: State, replica: Replica): boolean {
  const { phase } = replica;
  switch (phase.state) {
    case 'launching':
    case 'checking':
    case 'restarting':
    case 'stopping':
      return true;
    case 'draining':
      return state.routing.applied >= phase.tableVersion;
    case 'ready':
      return isWatched(state, replica);
    default:
      return false;
  }
}

function isWatched(state: State, replica: Replica): boolean {
  if (replica.restart || replica.standsInFor || !planOf(state, replica)?.watched) return false;
  return state.releases.some(({ serial, phase }) => serial === replica.release && phase.state === 'active');
}

function replicaTask(replica: Replica): Task {
  // A check paces itself, and a process that has just been restarted should be back at once.
  const retry = replica.problem !== null && replica.phase.state !== 'checking' && replica.phase.state !== 'draining';
  return {
    subject: `replica/${replica.key}`,
    edition: String(replica.turn),
    retry,
    work: { type: 'replica', replica },
  };
}
