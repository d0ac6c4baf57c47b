import type { HistoryEntry } from '@cutover/protocol/client';
import { Flags } from '@oclif/core';
import { CutoverCommand } from '../cutover-command.js';
import { duration, paint, plain, table } from '../print/text.js';

const STYLES = { success: 'green', failed: 'red', cancelled: 'yellow' } as const;

export default class History extends CutoverCommand<typeof History, HistoryEntry[]> {
  static override summary = 'List the deploys and rollbacks, oldest first, with how each ended.';
  static override flags = {
    limit: Flags.integer({ min: 0, helpValue: 'N', summary: 'Only the last N. The daemon keeps 200.' }),
  };

  protected async execute(): Promise<HistoryEntry[]> {
    return (await (await this.daemon()).call('history', { limit: this.flags.limit })).history;
  }

  protected describe(history: HistoryEntry[]): string {
    if (history.length === 0) return 'Nothing has been deployed yet.';
    const rows = history.map(({ startedAt, finishedAt, kind, releaseId, result, error, reason }) => [
      startedAt,
      kind,
      plain(releaseId),
      paint(STYLES[result], result),
      duration(Date.parse(finishedAt) - Date.parse(startedAt)),
      plain(error ?? reason ?? ''),
    ]);
    return table(['WHEN', 'WHAT', 'RELEASE', 'RESULT', 'TOOK', 'WHY'], rows);
  }
}
