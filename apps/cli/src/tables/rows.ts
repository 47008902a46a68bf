// A row travels as the text of a JSON object. Parsing it here would round its 64-bit numbers.
import { escapeIdentifier, type PoolClient } from 'pg';

const PAGE_ROWS = 1000;

/** All rows of a table, a page at a time. The connection is in a transaction. */
export async function* pagesOf(source: PoolClient, table: string): AsyncGenerator<string[]> {
  await source.query(
    `DECLARE copying CURSOR FOR SELECT to_json(one.*)::text AS json FROM ${escapeIdentifier(table)} one`,
  );
  for (;;) {
    const { rows } = await source.query<{ json: string }>(`FETCH ${PAGE_ROWS} FROM copying`);
    if (rows.length === 0) break;
    yield rows.map(({ json }) => json);
  }
  await source.query('CLOSE copying');
}

/** Until the transaction ends, triggers derive no rows, since those are copied too. */
export async function beginCopying(target: PoolClient): Promise<void> {
  await target.query("SET LOCAL grantlog.copying = 'on'");
}

export async function insertRows(
  target: PoolClient,
  table: string,
  rows: readonly string[],
): Promise<void> {
  const name = escapeIdentifier(table);
  await target.query(
    `INSERT INTO ${name} OVERRIDING SYSTEM VALUE SELECT * FROM json_populate_recordset(NULL::${name}, $1)`,
    [`[${rows.join()}]`],
  );
}
