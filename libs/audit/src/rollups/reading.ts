import type { Pool } from '../postgres.ts';
import type { RollupUnit } from './periods.ts';

export interface Figures {
  tokens: number;
  signIns: number;
  failures: number;
}

export interface PeriodFigures extends Figures {
  start: Date;
}

export interface ClientFigures extends Figures {
  clientId: string;
}

export interface Periods {
  unit: RollupUnit;
  starts: Date[];
}

/** One look-up for each period. A period in which nothing happened has zeros. */
export async function readSeries(
  pool: Pool,
  tenantId: string,
  { unit, starts }: Periods,
): Promise<PeriodFigures[]> {
  const { rows } = await pool.query<PeriodFigures>(
    `SELECT period.start, coalesce(tokens, 0)::float8 AS tokens,
       coalesce(sign_ins, 0)::float8 AS "signIns", coalesce(failures, 0)::float8 AS failures
     FROM unnest($3::timestamptz[]) AS period (start) LEFT JOIN LATERAL (
       SELECT tokens, sign_ins, failures FROM audit_rollups
       WHERE (tenant_id, unit, start, client_id) = ($1, $2, period.start, '') LIMIT 1) AS found ON true
     ORDER BY period.start`,
    [tenantId, unit, starts],
  );
  return rows;
}

export async function busiestClients(
  pool: Pool,
  tenantId: string,
  { unit, starts }: Periods,
  limit: number,
): Promise<ClientFigures[]> {
  const { rows } = await pool.query<ClientFigures>(
    `SELECT client_id AS "clientId", sum(tokens)::float8 AS tokens,
       sum(sign_ins)::float8 AS "signIns", sum(failures)::float8 AS failures
     FROM audit_rollups
     WHERE tenant_id = $1 AND unit = $2 AND start BETWEEN $3 AND $4 AND client_id <> ''
     GROUP BY client_id ORDER BY 2 DESC, 4 DESC, 1 LIMIT $5`,
    [tenantId, unit, starts[0], starts.at(-1), limit],
  );
  return rows;
}

/** The time since which no event has been indexed without being counted. Null if none ever was. */
export async function countedSince(pool: Pool, tenantId: string): Promise<Date | null> {
  const { rows } = await pool.query<{ since: Date | null }>(
    `SELECT CASE WHEN coalesce(counted_seq, 0) < last_seq THEN now() ELSE counted_since END AS since
     FROM audit_heads WHERE tenant_id = $1`,
    [tenantId],
  );
  return rows[0]?.since ?? null;
}
