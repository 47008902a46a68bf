import type { GrantlogEvent } from '@grantlog/events';
import { randomId } from '@grantlog/keys';
import type { Pool } from '../postgres.ts';
import { readFeed } from '../search/feed.ts';
import { typesMatching } from '../search/filter.ts';

/** Past this, a webhook's events wait in the index, and a client's logouts are not queued. */
export const MAX_PENDING = 10_000;
const WEBHOOKS_PER_TURN = 50;
const TESTED = 'grantlog.webhook.tested.v1';

/** Counts the pending deliveries of the webhook in a query's row. */
const PENDING = `(SELECT count(*) FROM deliveries WHERE tenant_id = webhooks.tenant_id
  AND kind = 'webhook' AND recipient_id = webhooks.id AND due_at IS NOT NULL)`;

interface Behind {
  id: string;
  tenantId: string;
  types: string[];
  queuedSeq: number;
}

/** A webhook gets its own test whatever its types, under the id that its caller was promised. */
function deliveryIdOf(event: GrantlogEvent, { id, types }: Behind): string | undefined {
  if (event.type !== TESTED) return randomId();
  if (event.data.webhookId === id) return event.data.deliveryId;
  return types.length === 0 || typesMatching(types).includes(TESTED) ? randomId() : undefined;
}

async function queueNextPage(pool: Pool, webhook: Behind): Promise<void> {
  const { id, tenantId, queuedSeq } = webhook;
  const types = webhook.types.length > 0 ? [...webhook.types, TESTED] : [];
  const { events, throughSeq } = await readFeed(pool, tenantId, queuedSeq, { types });
  const rows = events.map(({ event, timeMs }) => ({
    id: deliveryIdOf(event, webhook),
    event_id: event.id,
    type: event.type,
    time: new Date(timeMs),
  }));
  // Of replicas that have read the same page, one moves the webhook on, and only that one queues.
  await pool.query(
    `WITH moved AS (
       UPDATE webhooks SET queued_seq = $3 WHERE id = $1 AND queued_seq = $2 RETURNING id, tenant_id
     )
     INSERT INTO deliveries
       (id, tenant_id, kind, recipient_id, event_id, event_type, event_time, due_at, created_at)
     SELECT page.id, tenant_id, 'webhook', moved.id, event_id, type, time, least(time, now()), now()
     FROM moved, json_to_recordset($4) AS page (id text, event_id text, type text, time timestamptz)
     WHERE page.id IS NOT NULL ON CONFLICT DO NOTHING`,
    [id, queuedSeq, throughSeq, JSON.stringify(rows)],
  );
}

/** Queues a page of events for each of some webhooks that are behind. True if there were any. */
export async function queueWebhooks(pool: Pool): Promise<boolean> {
  const { rows } = await pool.query<Behind>(
    `SELECT id, tenant_id AS "tenantId", coalesce(types, '{}') AS types,
       queued_seq::float8 AS "queuedSeq"
     FROM (SELECT webhooks.* FROM webhooks JOIN audit_heads USING (tenant_id)
           WHERE enabled AND queued_seq < last_seq ORDER BY random()) AS webhooks
     WHERE ${PENDING} < ${MAX_PENDING} LIMIT ${WEBHOOKS_PER_TURN}`,
  );
  const failures: unknown[] = [];
  for (const webhook of rows) {
    await queueNextPage(pool, webhook).catch((error: unknown) => failures.push(error));
    // One webhook's failure must not keep the others waiting. Two are taken for an outage.
    if (failures.length > 1) break;
  }
  if (failures.length > 0) throw failures[0];
  return rows.length > 0;
}

export interface WebhookBacklog {
  id: string;
  pending: number;
  /** The tenant's events, of any type, that it has yet to look at. */
  unqueued: number;
}

export async function webhookBacklogs(pool: Pool, tenantId: string): Promise<WebhookBacklog[]> {
  const { rows } = await pool.query<WebhookBacklog>(
    `SELECT id, ${PENDING}::int AS pending, greatest(last_seq - queued_seq, 0)::float8 AS unqueued
     FROM webhooks LEFT JOIN audit_heads USING (tenant_id) WHERE tenant_id = $1`,
    [tenantId],
  );
  return rows;
}
