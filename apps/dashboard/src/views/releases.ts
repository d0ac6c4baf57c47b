import type { ReleaseStatus, Status } from '@cutover/protocol/client';
import { byId, element, fill } from '../dom.js';
import { countdown, duration, plural, UNKNOWN } from '../format.js';
import { requestsOf, type Sample, sum } from '../timeline.js';
import { colourOf, toneOf } from './colours.js';

const ORDER = ['starting', 'canary', 'active', 'standby', 'draining', 'stopping'];
const ENDED_SHOWN = 2;

/** A release's share is its part of the requests in `samples`. */
export function showReleases(status: Status, samples: Sample[], now: number): void {
  const running = status.releases
    .filter(({ stoppedAt }) => stoppedAt === null)
    .reverse()
    .sort((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state));
  const ended = status.releases
    .filter(({ stoppedAt }) => stoppedAt !== null)
    .sort((a, b) => (b.stoppedAt ?? '').localeCompare(a.stoppedAt ?? ''));
  const total = sum(samples, ({ byRelease }) => Object.values(byRelease).reduce((a, b) => a + b, 0));
  const rows = [...running, ...ended.slice(0, ENDED_SHOWN)].map((release) => {
    const { releaseId, revision, state, stoppedAt } = release;
    const share = total > 0 ? sum(samples, (sample) => requestsOf(sample, releaseId)) / total : null;
    return element(
      'li',
      colourOf(releaseId),
      element(
        'span',
        'name',
        element('b', '', releaseId),
        revision === releaseId ? '' : element('small', '', ` ${revision}`),
      ),
      element('span', `state ${toneOf(state)}`, state),
      element('span', 'share', ...(stoppedAt === null ? shareBar(share) : [])),
      element('span', 'facts quiet', factsOf(release, status, now).filter(Boolean).join(' · ')),
    );
  });
  fill(byId('releases'), rows.length > 0 ? rows : [element('li', 'empty quiet', 'Nothing has been deployed yet.')]);
}

function shareBar(share: number | null): Node[] {
  const bar = element('progress', '');
  bar.value = share ?? 0;
  bar.ariaLabel = 'Share of traffic';
  return [bar, element('span', 'number', share === null ? UNKNOWN : `${Math.round(share * 100)}%`)];
}

function factsOf(
  release: ReleaseStatus,
  { canary, standby, autoRollback }: Status,
  now: number,
): (string | null | undefined)[] {
  const { state, activatedAt, drainDeadline, stoppedAt, connectionCount } = release;
  const since = (time: string): string => duration(now - Date.parse(time));
  switch (state) {
    case 'active':
      return [
        activatedAt && `Switched ${since(activatedAt)} ago`,
        autoRollback && `rollback window ends in ${countdown(autoRollback.until, now)}`,
      ];
    case 'canary':
      return [
        canary && `${canary.percent}% of clients`,
        canary?.nextStepAt && `next step in ${countdown(canary.nextStepAt, now)}`,
      ];
    case 'standby':
      return [standby?.until && `Stands by for ${countdown(standby.until, now)}`];
    case 'draining':
      return [
        `${plural(connectionCount, 'connection')} open`,
        drainDeadline && `drain ends in ${countdown(drainDeadline, now)}`,
      ];
    default:
      return [stoppedAt && `${since(stoppedAt)} ago`];
  }
}
