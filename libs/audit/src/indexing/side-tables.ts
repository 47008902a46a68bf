import type { Connection } from '../postgres.ts';
import type { Entry } from './entry.ts';
import type { Span } from './numbering.ts';

export type Offsets = Readonly<Record<string, number>>;

/**
 * Moves the heads and the offsets on. An offset never goes back, whichever replica is late. A head
 * that is past its `counted_seq` was moved by a release that keeps no rollups.
 */
export async function saveProgress(
  connection: Connection,
  spans: readonly Span[],
  offsets: Offsets,
): Promise<void> {
  await connection.query(
    `WITH spans AS (
       INSERT INTO audit_spans (tenant_id, first_seq, last_seq, earliest, latest)
       SELECT tenant_id, first_seq, last_seq, to_timestamp(earliest / 1000), to_timestamp(latest / 1000)
       FROM json_to_recordset($1)
         AS (tenant_id text, first_seq bigint, last_seq bigint, earliest float8, latest float8)
       RETURNING tenant_id, last_seq
     ), heads AS (
       UPDATE audit_heads SET last_seq = moved.last_seq, counted_seq = moved.last_seq,
         counted_since = CASE WHEN coalesce(counted_seq, 0) < audit_heads.last_seq
           THEN clock_timestamp() ELSE counted_since END
       FROM (SELECT tenant_id, max(last_seq) AS last_seq FROM spans GROUP BY tenant_id) AS moved
       WHERE audit_heads.tenant_id = moved.tenant_id AND audit_heads.tenant_id = ANY ($2)
     )
     INSERT INTO audit_offsets (partition, next)
     SELECT key, value::bigint FROM json_each_text($3) ORDER BY key
     ON CONFLICT (partition) DO UPDATE SET next = greatest(audit_offsets.next, excluded.next)`,
    [JSON.stringify(spans), [...new Set(spans.map((span) => span.tenant_id))], offsets],
  );
}

export async function saveGrants(connection: Connection, entries: readonly Entry[]): Promise<void> {
  const rows = entries.flatMap(({ tenantId, timeMs, json, grant }) =>
    grant
      ? {
          tenant_id: tenantId,
          id: grant.id,
          client_id: grant.clientId,
          user_id: grant.userId,
          user_epoch: grant.epochs.user ?? 0,
          open_session_id: grant.sessionId,
          created_at: new Date(timeMs),
          expires_at: new Date(grant.expiresAt * 1000),
          json: json.toWellFormed(),
          domain: grant.domain?.name,
        }
      : [],
  );
  await insertRows(connection, 'audit_grants', rows);
}

export async function saveNotices(
  connection: Connection,
  entries: readonly Entry[],
): Promise<void> {
  const rows = entries
    .filter(({ endsSessions }) => endsSessions)
    .map(({ tenantId, id, timeMs, json }) => ({
      tenant_id: tenantId,
      event_id: id,
      time: new Date(timeMs),
      json: json.toWellFormed(),
    }));
  await insertRows(connection, 'logout_notices', rows);
}

async function insertRows(connection: Connection, table: string, rows: object[]): Promise<void> {
  if (rows.length === 0) return;
  await connection.query(
    `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)
     ON CONFLICT DO NOTHING`,
    [JSON.stringify(rows)],
  );
}
