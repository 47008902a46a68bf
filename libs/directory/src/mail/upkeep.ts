import type { Database } from '@grantlog/database';
import { wiping } from './delivery.ts';

const KEPT_DAYS = 14;
const BATCH = 1000;

const batchOf = (condition: string): string => `(tenant_id, id) IN (
  SELECT tenant_id, id FROM mail_messages WHERE ${condition} LIMIT ${BATCH} FOR UPDATE SKIP LOCKED)`;

/** Gives up what expired while nothing sent it, and deletes old rows. True if there may be more. */
export async function sweepMail({ pool }: Database): Promise<boolean> {
  const expired = await pool.query(
    `UPDATE mail_messages SET status = 'expired', due_at = NULL, leased = false,
       sealed_content = NULL, ${wiping('true')}
     WHERE ${batchOf('due_at <= now() AND expires_at <= now()')}`,
  );
  const old = await pool.query(
    `DELETE FROM mail_messages
     WHERE ${batchOf(`created_at < now() - interval '${KEPT_DAYS} days' AND due_at IS NULL`)}`,
  );
  return expired.rowCount === BATCH || old.rowCount === BATCH;
}

/** Messages of all tenants that are not suspended. */
export interface MailBacklog {
  pending: number;
  underWay: number;
  /** Those that wait with an error, whoever's it is. */
  held: number;
  /** How long the longest has been due with no replica taking it. */
  overdueSeconds: number;
  /** Those whose last attempt failed because of a server, by whose it is. */
  failingOperator: number;
  failingTenant: number;
  /** The latest error of those for the operator's server. */
  operatorError: string | null;
}

export async function mailBacklog({
  pool,
}: Pick<Database, 'pool'>): Promise<MailBacklog | undefined> {
  const { rows } = await pool.query<MailBacklog>(
    `SELECT count(*)::int AS pending,
       count(*) FILTER (WHERE leased AND due_at > now())::int AS "underWay",
       count(last_error)::int AS held,
       coalesce(max(extract(epoch FROM now() - due_at)) FILTER (WHERE due_at < now()), 0)::float8
         AS "overdueSeconds",
       count(*) FILTER (WHERE server_failed AND mail_server IS NULL)::int AS "failingOperator",
       count(*) FILTER (WHERE server_failed AND mail_server IS NOT NULL)::int AS "failingTenant",
       (array_agg(last_error ORDER BY last_tried_at DESC)
         FILTER (WHERE server_failed AND mail_server IS NULL))[1] AS "operatorError"
     FROM mail_messages JOIN tenants ON tenants.id = tenant_id
     WHERE due_at IS NOT NULL AND NOT suspended`,
  );
  return rows[0];
}
