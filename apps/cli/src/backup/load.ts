import type { PoolClient } from 'pg';
import { applyLayout, listOf, tablesOf } from '../tables/catalogue.ts';
import { beginCopying, insertRows } from '../tables/rows.ts';
import type { BackupFile } from './file-reader.ts';
import { rowProgress } from './row-progress.ts';

/** Fills a database that has the backup's migrations and nothing else. */
export async function loadRows(
  connection: PoolClient,
  { header, pages }: BackupFile,
  stopping: AbortSignal,
): Promise<void> {
  const tables = await tablesOf(connection);
  const listed = header.tables.map(({ name }) => name);
  const missing = tables.find((name) => !listed.includes(name));
  if (missing) throw new Error(`The backup lacks the table ${missing}`);
  for (const name of listed.filter((each) => !tables.includes(each))) {
    console.log(`Leaving out the table ${name}, which no migration makes.`);
  }

  // Migrations put first rows in some tables.
  await connection.query(`TRUNCATE ${listOf(tables)}`);
  const partitions = header.partitions.filter(({ parent }) => tables.includes(parent));
  await applyLayout(connection, { ...header, partitions });
  await beginCopying(connection);
  const progress = rowProgress('Loading rows', header, stopping);
  for await (const { table, rows } of pages) {
    if (tables.includes(table)) await insertRows(connection, table, rows);
    progress.add(rows);
  }
  // With no statistics, the first queries could scan whole tables and run out of time.
  await connection.query(`ANALYZE ${listOf(tables)}`);
  progress.end('Loaded the rows.');
}
