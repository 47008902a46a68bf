import type { Pool } from '../postgres.ts';
import type { EncryptedSecrets } from './signature.ts';

// Longer than any attempt. When it runs out, the replica is taken to have died.
const LEASE_SECONDS = 30;
const KEPT_ATTEMPTS = 20;

/** One endpoint's share of the queue: a webhook, or a client that hears of logouts. */
export interface Lane {
  tenantId: string;
  kind: 'webhook' | 'logout';
  recipientId: string;
}

export interface Claimed extends Lane {
  id: string;
  tries: number;
  eventId: string;
  userId: string | null;
  sessionId: string | null;
  /** For a logout, the tenant's own domain under which the user signed in. */
  domain: string | null;
  /** The event, unless retention has dropped it. */
  json: string | null;
  webhook: (EncryptedSecrets & { url: string; mediaType: string }) | undefined;
}

export interface Attempt {
  time: string;
  durationMs: number;
  httpStatus?: number | undefined;
  error?: string | undefined;
}

export interface Outcome {
  delivery: Claimed;
  attempt: Attempt;
  status: 'pending' | 'delivered' | 'failed';
  retrySeconds?: number | undefined;
}

const LANE = 'tenant_id, kind, recipient_id';

/** The lanes with a delivery that is due, in random order. A long lane costs no more to find. */
export async function dueLanes(pool: Pool): Promise<Lane[]> {
  const first = (condition: string): string =>
    `SELECT ${LANE}, due_at FROM deliveries WHERE due_at IS NOT NULL AND ${condition}
     ORDER BY ${LANE}, due_at LIMIT 1`;
  const { rows } = await pool.query<Lane>(
    `WITH RECURSIVE lane AS (
       (${first('true')})
       UNION ALL SELECT next.* FROM lane,
       LATERAL (${first(`(${LANE}) > (lane.tenant_id, lane.kind, lane.recipient_id)`)}) AS next
     )
     SELECT tenant_id AS "tenantId", kind, recipient_id AS "recipientId" FROM lane
     WHERE due_at <= now() AND NOT EXISTS (
       SELECT FROM webhooks WHERE kind = 'webhook' AND id = recipient_id
         AND tenant_id = lane.tenant_id AND NOT enabled)
     ORDER BY random()`,
  );
  return rows;
}

type ClaimedRow = Omit<Claimed, 'webhook'> &
  Omit<EncryptedSecrets, 'id' | 'tenantId'> & { url: string | null; mediaType: string };

/** Leases up to `slots` due deliveries of each lane to the caller. */
export async function claimDeliveries(
  pool: Pool,
  wanted: readonly (Lane & { slots: number })[],
): Promise<Claimed[]> {
  const { rows } = await pool.query<ClaimedRow>(
    `WITH claimed AS (
       UPDATE deliveries SET due_at = now() + interval '${LEASE_SECONDS} seconds'
       WHERE id = ANY (ARRAY(
         SELECT due.id FROM json_to_recordset($1)
           AS lane ("tenantId" text, kind text, "recipientId" text, slots int),
         LATERAL (SELECT id FROM deliveries
                  WHERE (${LANE}) = ("tenantId", lane.kind, "recipientId") AND due_at <= now()
                  ORDER BY due_at LIMIT slots FOR UPDATE SKIP LOCKED) AS due))
       RETURNING *
     )
     SELECT claimed.id, claimed.tenant_id AS "tenantId", kind, recipient_id AS "recipientId", tries,
       event_id AS "eventId", user_id AS "userId", session_id AS "sessionId", domain, url,
       media_type AS "mediaType",
       sealed_secret AS "encryptedSecret", sealed_previous_secret AS "encryptedPreviousSecret",
       previous_secret_expires_at AS "previousSecretExpiresAt",
       (SELECT json FROM audit_events WHERE time = event_time AND id = event_id COLLATE "C"
          AND tenant_key = (SELECT key FROM audit_heads WHERE tenant_id = claimed.tenant_id))
     FROM claimed LEFT JOIN webhooks
       ON kind = 'webhook' AND (webhooks.tenant_id, webhooks.id) = (claimed.tenant_id, recipient_id)`,
    [JSON.stringify(wanted)],
  );
  return rows.map(({ url, ...row }) => ({
    ...row,
    webhook: url === null ? undefined : { ...row, id: row.recipientId, url },
  }));
}

/** Logs attempts. One that comes after another replica has moved the delivery on is dropped. */
export async function recordOutcomes(pool: Pool, outcomes: readonly Outcome[]): Promise<void> {
  const rows = outcomes.map(({ delivery: { id, tries }, ...outcome }) => ({
    id,
    tries,
    ...outcome,
  }));
  await pool.query(
    `UPDATE deliveries SET status = outcome.status, tries = outcome.tries + 1,
       due_at = now() + "retrySeconds" * interval '1 second',
       attempts = (attempt || attempts) - ${KEPT_ATTEMPTS}
     FROM json_to_recordset($1)
       AS outcome (id text, tries int, status text, "retrySeconds" float8, attempt jsonb)
     WHERE deliveries.id = ANY ($2) AND deliveries.id = outcome.id
       AND deliveries.tries = outcome.tries AND due_at IS NOT NULL`,
    [JSON.stringify(rows), rows.map(({ id }) => id)],
  );
}

/** Of all tenants. The deliveries of a paused webhook are pending, but never due. */
export async function countDeliveries(
  pool: Pool,
): Promise<{ pending: number; due: number } | undefined> {
  const { rows } = await pool.query<{ pending: number; due: number }>(
    `SELECT count(*)::int AS pending, count(*) FILTER (WHERE due_at <= now() AND enabled IS NOT false)::int AS due
     FROM deliveries LEFT JOIN webhooks ON kind = 'webhook' AND webhooks.id = recipient_id
     WHERE due_at IS NOT NULL`,
  );
  return rows[0];
}
