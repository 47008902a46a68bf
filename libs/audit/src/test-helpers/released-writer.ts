import { copyEvents } from '../indexing/event-rows.ts';
import { lockHeads, numberEntries } from '../indexing/numbering.ts';
import { createPartition, weekOf } from '../indexing/partitions.ts';
import { saveGrants } from '../indexing/side-tables.ts';
import { inTransaction } from '../postgres.ts';

/** Indexes new entries as the first release does, which knows none of the later tables. */
export const releasedWriter = (pool) => async (entries) => {
  for (const week of new Set<number>(entries.map(({ timeMs }) => weekOf(timeMs)))) {
    await createPartition(pool, week);
  }
  await inTransaction(pool, async (connection) => {
    const heads = await lockHeads(connection, entries);
    await copyEvents(connection, numberEntries(entries, heads).rows);
    await saveGrants(connection, entries);
    for (const [tenantId, { lastSeq }] of heads) {
      const move = 'UPDATE audit_heads SET last_seq = $2 WHERE tenant_id = $1';
      await connection.query(move, [tenantId, lastSeq]);
    }
  });
};
