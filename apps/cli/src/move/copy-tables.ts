import type { PoolClient } from 'pg';
import { applyLayout, layoutOf, tablesOf } from '../tables/catalogue.ts';
import { beginCopying, insertRows, pagesOf } from '../tables/rows.ts';

// The log goes to Kafka, where its offsets are others.
const LEFT_BEHIND = [
  'event_log',
  'event_log_heads',
  'audit_offsets',
  'log_topics',
  'log_marks',
  'log_gaps',
];

export async function tablesToMove(source: PoolClient): Promise<string[]> {
  return (await tablesOf(source)).filter((name) => !LEFT_BEHIND.includes(name));
}

/** Both connections are in a transaction, on the same migrations. Returns the number of rows. */
export async function copyTables(
  source: PoolClient,
  target: PoolClient,
  tables: readonly string[],
): Promise<number> {
  await applyLayout(target, await layoutOf(source));
  await beginCopying(target);
  let copied = 0;
  for (const table of tables) {
    for await (const rows of pagesOf(source, table)) {
      await insertRows(target, table, rows);
      copied += rows.length;
    }
  }
  return copied;
}
