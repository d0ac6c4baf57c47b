import type { ProcessStatus, Result, Status } from '@cutover/protocol/client';
import { byId, element, fill } from '../dom.js';
import { count, duration, megabytes, UNKNOWN } from '../format.js';
import { toneOf } from './colours.js';

type Usage = Result<'metrics'>['processes'][number];

export function showProcesses({ releases, singletons, services }: Status, usages: Usage[]): void {
  const ofReleases = releases
    .filter(({ stoppedAt }) => stoppedAt === null)
    .reverse()
    .flatMap(({ releaseId, processes }) =>
      processes.map((process) => {
        const usage = usages.find((each) => each.id === process.id && each.releaseId === releaseId);
        return row(process, releaseId, usage);
      }),
    );
  const shared = Object.entries({ singleton: singletons, service: services }).flatMap(([owner, named]) =>
    named.map(({ id, process }) => {
      const usage = usages.find((each) => each.id === id && each.rssBytes !== null);
      return row(process, owner, usage);
    }),
  );
  fill(byId('processes'), [...ofReleases, ...shared]);
}

function row({ id, state, uptimeMs, restarts }: ProcessStatus, owner: string, usage: Usage | undefined): Node {
  const figure = (className: string, value: number | null | undefined, format: (value: number) => string): Node =>
    element('td', `number ${className}`, typeof value === 'number' ? format(value) : UNKNOWN);
  return element(
    'tr',
    '',
    element('td', 'name', id, element('small', '', ` ${owner}`)),
    element('td', '', element('span', `state ${toneOf(state)}`, state)),
    figure('wide-only', uptimeMs, duration),
    figure(restarts > 0 ? 'warn' : '', restarts, count),
    figure('wide-only', usage?.cpuPercent, (percent) => `${count(percent)}%`),
    figure('', usage?.rssBytes, megabytes),
  );
}
