import type { Transaction } from '@grantlog/database';
import { UnavailableError } from '@grantlog/runtime';
import type { Context } from '../context.ts';
import { taken } from '../rows.ts';

const BACKFILL = 'used_slugs';

/** APIs may still trust the issuer URL of a deleted tenant, so a stranger must never get it. */
export async function refuseUsedSlug(tx: Transaction, slug: string): Promise<void> {
  // In this order, since the backfill adds its slugs before it is marked as done.
  if (await tx.pendingBackfill.count({ where: { name: BACKFILL } })) {
    throw new UnavailableError('Sign-up waits for the projection to read the slugs in the log');
  }
  if (await tx.usedSlug.count({ where: { slug } })) throw taken('slug');
}

export async function keepUsedSlugs(
  connection: Pick<Context['database']['pool'], 'query'>,
  slugs: readonly string[],
): Promise<void> {
  const insert = 'INSERT INTO used_slugs SELECT unnest($1::text[]) ON CONFLICT DO NOTHING';
  await connection.query(insert, [slugs.toSorted()]);
}

/** Keeps the slugs that were used before their table was made. Does nothing once that is done. */
export async function backfillUsedSlugs(
  { database: { pool } }: Context,
  readSlugs: () => Promise<string[]>,
): Promise<void> {
  const pending = await pool.query('SELECT FROM pending_backfills WHERE name = $1', [BACKFILL]);
  if (pending.rowCount === 0) return;
  await keepUsedSlugs(pool, await readSlugs());
  await pool.query('DELETE FROM pending_backfills WHERE name = $1', [BACKFILL]);
}
