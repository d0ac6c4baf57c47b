import { once } from 'node:events';
import type { CallContext, HistoryEntry, Params, Result } from '@cutover/protocol';
import type { Assembly } from '../assembly.js';

export async function answerEvents(
  { events }: Assembly,
  { limit, after = '', follow }: Params<'events'>,
  { stream, unwanted }: CallContext<'events'>,
): Promise<Result<'events'>> {
  const past = events.recent(limit).filter(({ at }) => at > after);
  if (!follow) return { events: past };
  past.forEach(stream);
  const stopFollowing = events.follow(stream);
  if (!unwanted.aborted) await once(unwanted, 'abort');
  stopFollowing();
  return { events: [] };
}

export function answerHistory({ engine }: Assembly, { limit = Infinity }: Params<'history'>): Result<'history'> {
  const { history, operationId } = engine.overview;
  const entries = history
    .slice(Math.max(0, history.length - limit))
    .map(({ id, startedAt, finishedAt, failure, reason = null, canaryPercent = null, ...rest }): HistoryEntry => ({
      operationId: id,
      ...rest,
      startedAt: new Date(startedAt).toISOString(),
      finishedAt: new Date(finishedAt).toISOString(),
      result: failure ? (failure.cancelled ? 'cancelled' : 'failed') : 'success',
      error: failure?.message ?? null,
      reason,
      canaryPercent,
    }));
  return { history: entries, pendingOperationId: operationId };
}
