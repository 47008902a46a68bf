import { setTimeout as sleep } from 'node:timers/promises';
import { advisoryKey } from '@grantlog/database';
import { parseEvent } from '@grantlog/events';
import type { DirectoryOptions } from './context.ts';

type Relay = Pick<DirectoryOptions, 'database' | 'applyEvent' | 'appendEvent'>;

interface OutboxRow {
  id: string;
  event: string;
  applied: boolean;
}

const BATCH = 500;
const BUSY_PAUSE_MS = 50;
const BUSY_TURNS = 40;

// The tenants that have waited longest share a batch equally. A long backlog costs no more to find.
const NEXT_BATCH = `
  WITH RECURSIVE oldest AS (
    (SELECT tenant_id, id FROM outbox ORDER BY tenant_id, id LIMIT 1)
    UNION ALL SELECT next.* FROM oldest, LATERAL (
      SELECT tenant_id, id FROM outbox WHERE tenant_id > oldest.tenant_id
      ORDER BY tenant_id, id LIMIT 1) AS next
  ), served AS (SELECT tenant_id FROM oldest ORDER BY id LIMIT ${BATCH})
  SELECT share.* FROM served, LATERAL (
    SELECT id, event, applied FROM outbox WHERE tenant_id = served.tenant_id
    ORDER BY id LIMIT ${BATCH} / greatest((SELECT count(*) FROM served), 1)) AS share
  ORDER BY id`;

async function apply({ applyEvent }: Relay, rows: readonly OutboxRow[]): Promise<void> {
  const waiting = rows.filter(({ applied }) => !applied);
  await Promise.all(waiting.map(async ({ event }) => applyEvent(parseEvent(event))));
}

/** Writes committed events to token state, in case their author died first. Needs no log. */
export async function applyWaiting(relay: Relay, tenantId?: string): Promise<void> {
  const { pool } = relay.database;
  for (let after: string | undefined = '0'; after !== undefined;) {
    const { rows }: { rows: OutboxRow[] } = await pool.query(
      `SELECT id, event, applied FROM outbox
       WHERE id > $1 AND NOT applied AND ($2::text IS NULL OR tenant_id = $2) ORDER BY id LIMIT $3`,
      [after, tenantId, BATCH],
    );
    if (rows.length === 0) return;
    await apply(relay, rows);
    await pool.query(
      `UPDATE outbox SET applied = true
       WHERE id IN (SELECT id FROM outbox WHERE id = ANY($1) FOR UPDATE SKIP LOCKED)`,
      [rows.map(({ id }) => id)],
    );
    after = rows[BATCH - 1]?.id;
  }
}

/** Moves a batch into the log. One relay at a time does, which keeps each tenant's rows in order. */
async function appendBatch(relay: Relay): Promise<'done' | 'busy'> {
  const connection = await relay.database.pool.connect();
  let results: PromiseSettledResult<void>[] | undefined;
  try {
    await connection.query('BEGIN');
    const lock = await connection.query(
      `SELECT 1 WHERE pg_try_advisory_xact_lock(${advisoryKey('outbox')})`,
    );
    if (lock.rowCount === 1) {
      const { rows } = await connection.query<OutboxRow>(NEXT_BATCH);
      // A row that is gone counts as applied, even while the projection is stopped.
      await apply(relay, rows);
      results = await Promise.allSettled(
        rows.map(async ({ event }) => relay.appendEvent(parseEvent(event))),
      );
      // What the log took stays taken, or a log too slow for a whole batch would never get further.
      const taken = rows.filter((_, index) => results?.[index]?.status === 'fulfilled');
      await connection.query('DELETE FROM outbox WHERE id = ANY($1)', [taken.map(({ id }) => id)]);
    }
    await connection.query('COMMIT');
  } catch (error) {
    // The pool drops a connection that cannot even roll back.
    await connection.query('ROLLBACK').catch(() => undefined);
    throw error;
  } finally {
    connection.release();
  }
  const refused = results?.find((result) => result.status === 'rejected');
  if (refused) throw refused.reason;
  return results ? 'done' : 'busy';
}

/**
 * True once every event that was committed before the call is in the log. False when another
 * replica is still at it, or `signal` was aborted.
 */
export async function relayOutbox(relay: Relay, signal?: AbortSignal): Promise<boolean> {
  const { pool } = relay.database;
  const { rows } = await pool.query<{ last: string | null }>('SELECT max(id) AS last FROM outbox');
  const last = rows[0]?.last;
  if (!last) return true;

  await applyWaiting(relay);
  for (let waits = 0; waits < BUSY_TURNS && !signal?.aborted;) {
    if ((await appendBatch(relay)) === 'busy') {
      waits += 1;
      await sleep(BUSY_PAUSE_MS);
    }
    // By the index, since a burst leaves the table full of deleted rows until it is vacuumed.
    const left = await pool.query('SELECT 1 FROM outbox HAVING min(id) <= $1', [last]);
    if (left.rowCount === 0) return true;
  }
  return false;
}

export async function outboxDepth({ database }: Relay): Promise<number> {
  const { rows } = await database.pool.query<{ count: string }>('SELECT count(*) FROM outbox');
  return Number(rows[0]?.count);
}

/** The id of the oldest waiting row, and the id after the newest. They are equal when none waits. */
export interface OutboxSpan {
  first: number;
  end: number;
}

export async function outboxSpan({ database }: Pick<Relay, 'database'>): Promise<OutboxSpan> {
  const { rows } = await database.pool.query<OutboxSpan>(
    'SELECT min(id)::float8 AS first, (max(id) + 1)::float8 AS end FROM outbox HAVING min(id) > 0',
  );
  return rows[0] ?? { first: 0, end: 0 };
}
