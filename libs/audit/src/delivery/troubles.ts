import type { Pool } from '../postgres.ts';
import { MAX_PENDING } from './fan-out.ts';

export interface TroubledWebhook {
  id: string;
  url: string;
  /** One that is enabled is failing. */
  enabled: boolean;
}

/** Those that are disabled, have a delivery that waits for a retry, or gave up on their latest. */
export async function troubledWebhooks(pool: Pool, tenantId: string): Promise<TroubledWebhook[]> {
  const { rows } = await pool.query<TroubledWebhook>(
    `SELECT id, url, enabled FROM webhooks WHERE tenant_id = $1 AND (NOT enabled
       OR (SELECT true FROM deliveries WHERE tenant_id = $1 AND kind = 'webhook'
           AND recipient_id = webhooks.id AND due_at IS NOT NULL AND tries > 0 LIMIT 1)
       OR (SELECT status FROM deliveries WHERE tenant_id = $1 AND recipient_id = webhooks.id
           ORDER BY created_at DESC, id DESC LIMIT 1) = 'failed')
     ORDER BY created_at`,
    [tenantId],
  );
  return rows;
}

export interface DeliveryBacklog {
  pending: number;
  retrying: number;
  /** How long the oldest work has been due: a delivery to try, or an event to queue. */
  overdueSeconds: number;
}

/** Of all tenants, without what waits for a disabled webhook. */
export async function deliveryBacklog(pool: Pool): Promise<DeliveryBacklog | undefined> {
  const { rows } = await pool.query<DeliveryBacklog>(
    `WITH unqueued AS (
       SELECT (SELECT latest FROM audit_spans WHERE tenant_id = webhooks.tenant_id
               AND last_seq > queued_seq ORDER BY last_seq LIMIT 1) AS since
       FROM webhooks JOIN audit_heads USING (tenant_id)
       WHERE enabled AND queued_seq < last_seq AND (
         SELECT count(*) FROM deliveries WHERE tenant_id = webhooks.tenant_id AND kind = 'webhook'
           AND recipient_id = webhooks.id AND due_at IS NOT NULL) < ${MAX_PENDING}
     )
     SELECT count(*)::int AS pending, count(*) FILTER (WHERE tries > 0)::int AS retrying,
       greatest(extract(epoch FROM now() - least(min(due_at), (SELECT min(since) FROM unqueued))), 0)
         ::float8 AS "overdueSeconds"
     FROM deliveries LEFT JOIN webhooks ON kind = 'webhook' AND webhooks.id = recipient_id
     WHERE due_at IS NOT NULL AND enabled IS NOT false`,
  );
  return rows[0];
}
