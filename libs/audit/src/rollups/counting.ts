import type { Entry } from '../indexing/entry.ts';
import type { Connection } from '../postgres.ts';
import { startOf, type RollupUnit } from './periods.ts';

/** In one period of one tenant. Further clients count in the tenant's row alone. */
export const MAX_CLIENTS = 250;
const UNITS: readonly RollupUnit[] = ['hour', 'day'];

interface Row {
  tenant_id: string;
  unit: RollupUnit;
  start: Date;
  client_id: string;
  tokens: number;
  sign_ins: number;
  failures: number;
}

// A client gets a row only if it exists or was given a token, and while the period has room.
const ADD = `
  WITH counted AS MATERIALIZED (
    SELECT *, client_id = '' OR (
      SELECT true FROM audit_rollups old WHERE (old.tenant_id, old.unit, old.start, old.client_id)
        = (batch.tenant_id, batch.unit, batch.start, batch.client_id)) IS TRUE AS has_place
    FROM json_populate_recordset(NULL::audit_rollups, $1) AS batch
  ), newcomers AS (
    SELECT *, row_number() OVER (PARTITION BY tenant_id, unit, start ORDER BY tokens DESC) AS place
    FROM counted WHERE NOT has_place AND (tokens > 0 OR (
      SELECT true FROM clients WHERE (tenant_id, id) = (counted.tenant_id, counted.client_id)))
  )
  INSERT INTO audit_rollups AS kept
  SELECT tenant_id, unit, start, client_id, tokens, sign_ins, failures FROM counted WHERE has_place
  UNION ALL
  SELECT tenant_id, unit, start, client_id, tokens, sign_ins, failures FROM newcomers
  WHERE place + (SELECT count(*) FROM audit_rollups old WHERE old.client_id <> ''
    AND (old.tenant_id, old.unit, old.start) = (newcomers.tenant_id, newcomers.unit, newcomers.start)
  ) <= ${MAX_CLIENTS}
  ON CONFLICT (tenant_id, unit, start, client_id) DO UPDATE SET tokens = kept.tokens + excluded.tokens,
    sign_ins = kept.sign_ins + excluded.sign_ins, failures = kept.failures + excluded.failures`;

/** The entries that begin a session. A step-up or a double click repeats a session's id. */
async function firstOfSessions(
  connection: Connection,
  entries: readonly Entry[],
): Promise<Set<Entry | undefined>> {
  const starts = entries.filter(({ tally }) => tally.sessionId !== undefined);
  if (starts.length === 0) return new Set();
  const { rows } = await connection.query<{ place: number }>(
    `SELECT min(place)::int - 1 AS place
     FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS started (tenant_id, id, place)
     WHERE (SELECT true FROM audit_sessions WHERE (tenant_id, id) = (started.tenant_id, started.id))
       IS NULL
     GROUP BY tenant_id, id`,
    [starts.map(({ tenantId }) => tenantId), starts.map(({ tally }) => tally.sessionId)],
  );
  return new Set(rows.map(({ place }) => starts[place]));
}

function rowsOf(entries: readonly Entry[], firsts: ReadonlySet<Entry | undefined>): Row[] {
  const rows = new Map<string, Row>();
  function add({ tenantId, timeMs, tally }: Entry, clientId: string, signIn: boolean): void {
    if (!tally.token && !tally.failure && !signIn) return;
    for (const unit of UNITS) {
      const startMs = startOf(unit, timeMs);
      const key = `${tenantId} ${unit} ${startMs} ${clientId}`;
      let row = rows.get(key);
      if (!row) {
        const place = { tenant_id: tenantId, unit, start: new Date(startMs), client_id: clientId };
        rows.set(key, (row = { ...place, tokens: 0, sign_ins: 0, failures: 0 }));
      }
      row.tokens += Number(tally.token);
      row.sign_ins += Number(signIn);
      row.failures += Number(tally.failure);
    }
  }
  for (const entry of entries) {
    const { clientId, passwordGrant } = entry.tally;
    add(entry, '', passwordGrant || firsts.has(entry));
    // A session belongs to no client, so a client's sign-ins are the grants that users gave it.
    if (clientId) add(entry, clientId, entry.grant !== undefined);
  }
  return [...rows.values()];
}

/**
 * Counts entries that are new to the index, in two statements at most. It must run under their
 * tenants' heads, and before they are copied, since the copy lists their sessions.
 */
export async function saveRollups(
  connection: Connection,
  entries: readonly Entry[],
): Promise<void> {
  const rows = rowsOf(entries, await firstOfSessions(connection, entries));
  if (rows.length > 0) await connection.query(ADD, [JSON.stringify(rows)]);
}
