import { DELIVERY_LOG_MS, oldestKeptMs, type Retention } from '../retention.ts';
import { inTransaction, type Connection, type Pool } from '../postgres.ts';
import { saveRollups } from '../rollups/counting.ts';
import type { Entry } from './entry.ts';
import { copyEvents, isDuplicateError, withoutIndexed } from './event-rows.ts';
import { lockHeads, numberEntries } from './numbering.ts';
import { createPartition, weekOf } from './partitions.ts';
import { saveGrants, saveNotices, saveProgress, type Offsets } from './side-tables.ts';

/** Commits entries together with the offsets that follow them. Returns how many were new. */
export type IndexWriter = (entries: readonly Entry[], offsets: Offsets) => Promise<number>;

function distinct(entries: readonly Entry[]): Entry[] {
  return [...new Map(entries.map((entry) => [entry.tenantId + entry.id, entry])).values()];
}

/** Its calls must not overlap. */
export function createIndexWriter(pool: Pool, retention: Retention): IndexWriter {
  const weeks = new Set<number>();
  // Duplicates come in runs, as after a restart. Between runs nothing is spent looking for them.
  let expectDuplicates = true;

  async function write(
    connection: Connection,
    all: readonly Entry[],
    kept: readonly Entry[],
    offsets: Offsets,
  ): Promise<number> {
    const heads = await lockHeads(connection, all);
    const fresh = expectDuplicates ? await withoutIndexed(connection, kept, heads) : kept;
    const { rows, spans } = numberEntries(fresh, heads);
    const live = ({ tenantId }: Entry): boolean => heads.has(tenantId);
    await saveRollups(connection, fresh.filter(live));
    if (rows.length > 0) await copyEvents(connection, rows);

    const recentMs = Date.now() - DELIVERY_LOG_MS;
    await saveGrants(connection, all.filter(live));
    await saveNotices(
      connection,
      fresh.filter((entry) => entry.timeMs > recentMs && live(entry)),
    );
    await saveProgress(connection, spans, offsets);
    expectDuplicates = fresh.length < kept.length;
    return rows.length;
  }

  return async (entries, offsets) => {
    const oldestMs = oldestKeptMs(retention);
    const kept = distinct(entries).filter(({ timeMs }) => timeMs >= oldestMs);
    for (const week of new Set(kept.map(({ timeMs }) => weekOf(timeMs)))) {
      if (!weeks.has(week)) await createPartition(pool, week);
      weeks.add(week);
    }
    const attempt = (): Promise<number> =>
      inTransaction(pool, (connection) => write(connection, entries, kept, offsets));
    try {
      return await attempt();
    } catch (error) {
      expectDuplicates = true;
      if (isDuplicateError(error)) return attempt();
      weeks.clear();
      throw error;
    }
  };
}
