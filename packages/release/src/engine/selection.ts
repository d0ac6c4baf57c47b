import { ReleaseError } from '../errors.js';
import { activeRelease, rollbackTarget } from '../machine/queries.js';
import type { Release, State } from '../machine/state.js';

export function requireTarget(state: State, releaseId: string | undefined): Release {
  const target = rollbackTarget(state, releaseId);
  if (target) return target;
  if (releaseId === undefined) {
    throw new ReleaseError('NO_SUCH_RELEASE', 'There is no earlier release to roll back to. Deploy the one you want.');
  }
  if (releaseId === activeRelease(state)?.plan.releaseId) {
    throw new ReleaseError('NO_SUCH_RELEASE', `Release ${releaseId} is already active.`);
  }
  const known = idsOf(state.releases.filter(({ activation, phase }) => activation > 0 && phase.state !== 'active'));
  throw new ReleaseError('NO_SUCH_RELEASE', `No release "${releaseId}" that was once active is on record. ${known}`);
}

export function releasesToStop(state: State, releaseId: string | undefined): Release[] {
  if (releaseId === undefined) return state.releases.filter(({ phase }) => phase.state === 'active');
  const named = state.releases.filter(({ plan }) => plan.releaseId === releaseId);
  if (named.length > 0) return named;
  throw new ReleaseError('NO_SUCH_RELEASE', `No release "${releaseId}" is on record. ${idsOf(state.releases)}`);
}

function idsOf(releases: Release[]): string {
  const ids = [...new Set(releases.map(({ plan }) => plan.releaseId))];
  return ids.length > 0 ? `Choose from: ${ids.join(', ')}.` : 'Deploy the one you want.';
}
