import type { Context } from '../context.ts';

const TAKE = `
  INSERT INTO mail_allowances AS a (tenant_id, used, renews_at)
  SELECT id, 1, now() + interval '1 hour' FROM tenants WHERE id = $1
  ON CONFLICT (tenant_id) DO UPDATE SET
    used = CASE WHEN a.renews_at <= now() THEN 1 ELSE a.used + 1 END,
    renews_at = CASE WHEN a.renews_at <= now() THEN excluded.renews_at ELSE a.renews_at END
  WHERE a.renews_at <= now() OR a.used < $2`;

/** Counts one message against the tenant's hour. Gives 0, or at the limit the seconds to wait. */
export async function takeAllowance(
  { database: { pool } }: Context,
  tenantId: string,
  limit: number,
): Promise<number> {
  if ((await pool.query(TAKE, [tenantId, limit])).rowCount) return 0;
  const { rows } = await pool.query<{ seconds: number }>(
    `SELECT extract(epoch FROM renews_at - now())::float8 AS seconds
     FROM mail_allowances WHERE tenant_id = $1`,
    [tenantId],
  );
  return Math.max(1, rows[0]?.seconds ?? 0);
}

/** For a message that the server did not take, so that an outage uses up nobody's hour. */
export async function returnAllowance({ database }: Context, tenantId: string): Promise<void> {
  await database.pool.query(
    'UPDATE mail_allowances SET used = used - 1 WHERE tenant_id = $1 AND used > 0',
    [tenantId],
  );
}
