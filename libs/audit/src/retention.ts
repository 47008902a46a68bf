import { dropPartitions } from './indexing/partitions.ts';
import type { Pool } from './postgres.ts';
import { KEPT_MS } from './rollups/periods.ts';

const DAY_MS = 86_400_000;
export const DELIVERY_LOG_MS = 7 * DAY_MS;
// A client's own session can outlast its grant, and still wants to hear of a logout.
const GRANT_AFTERLIFE_MS = 30 * DAY_MS;
const CHUNK_ROWS = 2000;

export interface Retention {
  auditRetentionDays: number;
}

export function oldestKeptMs({ auditRetentionDays }: Retention): number {
  return Date.now() - auditRetentionDays * DAY_MS;
}

/** Deletes few enough rows to stay well inside the statement timeout. True if any went. */
async function deleteSome(
  pool: Pool,
  [table, key]: readonly [table: string, key: string],
  condition: string,
  value: unknown,
): Promise<boolean> {
  const { rowCount } = await pool.query(
    `DELETE FROM ${table} WHERE (${key}) IN
       (SELECT ${key} FROM ${table} WHERE ${condition} LIMIT ${CHUNK_ROWS})`,
    [value],
  );
  return rowCount !== 0;
}

const EVENTS = ['audit_events', 'tenant_key, time, id'] as const;
const SPANS = ['audit_spans', 'tenant_id, last_seq'] as const;
const GRANTS = ['audit_grants', 'tenant_id, id'] as const;
const SESSIONS = ['audit_sessions', 'tenant_id, id'] as const;
const SIGN_INS = ['last_sign_ins', 'tenant_id, user_id'] as const;
const NOTICES = ['logout_notices', 'tenant_id, event_id'] as const;
const ROLLUPS = ['audit_rollups', 'tenant_id, unit, start, client_id'] as const;
const DELIVERIES = ['deliveries', 'id'] as const;

/** Removes some of what is past its retention. True while there may be more. */
export async function dropExpired(pool: Pool, retention: Retention): Promise<boolean> {
  const oldestMs = oldestKeptMs(retention);
  const ago = (ms: number): Date => new Date(Date.now() - ms);
  const more = [
    await deleteSome(pool, SPANS, 'latest < $1', new Date(oldestMs)),
    await deleteSome(pool, GRANTS, 'expires_at < $1', ago(GRANT_AFTERLIFE_MS)),
    await deleteSome(pool, SESSIONS, 'expires_at < $1', new Date()),
    await deleteSome(pool, DELIVERIES, 'created_at < $1 AND due_at IS NULL', ago(DELIVERY_LOG_MS)),
    await deleteSome(pool, ROLLUPS, `unit = 'hour' AND start < $1`, ago(KEPT_MS.hour)),
    await deleteSome(pool, ROLLUPS, `unit = 'day' AND start < $1`, ago(KEPT_MS.day)),
  ];
  await dropPartitions(pool, oldestMs);
  return more.includes(true);
}

/** Erases some rows of a deleted tenant. True while there may be more. */
export async function eraseDeleted(pool: Pool): Promise<boolean> {
  const { rows } = await pool.query<{ tenantId: string; key: string }>(
    `SELECT tenant_id AS "tenantId", key FROM audit_heads WHERE state = 'deleted' LIMIT 1`,
  );
  if (!rows[0]) return false;
  const { tenantId, key } = rows[0];
  if (await deleteSome(pool, EVENTS, 'tenant_key = $1 ORDER BY time', key)) return true;
  for (const table of [NOTICES, SPANS, GRANTS, SESSIONS, SIGN_INS, ROLLUPS, DELIVERIES]) {
    if (await deleteSome(pool, table, 'tenant_id = $1', tenantId)) return true;
  }
  await pool.query(`UPDATE audit_heads SET state = 'erased' WHERE tenant_id = $1`, [tenantId]);
  return true;
}
