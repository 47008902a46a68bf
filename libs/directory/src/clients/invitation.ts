import type { Context } from '../context.ts';

// The first release shifted a client's created_at by the time zone, hence the day on either side.
// Events are matched as text, since Postgres refuses some JSON. A quote inside a value is escaped.
const LEARN_FROM_EVENT = `
  UPDATE clients c SET invited = e.json LIKE '%"initialTokenId":"%'
  FROM audit_heads h JOIN audit_events e ON e.tenant_key = h.key
  WHERE c.tenant_id = $1 AND c.id = $2 AND c.source = 'registration' AND h.tenant_id = $1
    AND e.type = 'grantlog.client.created.v1'
    AND e.time BETWEEN c.created_at - interval '1 day' AND c.created_at + interval '1 day'
    AND strpos(e.json, '"clientId":"' || c.id || '"') > 0
  RETURNING c.invited`;

/** A replica of the first release leaves the column null. Only its event says, while that is kept. */
export async function wasInvited(
  { database: { pool } }: Context,
  tenantId: string,
  clientId: string,
): Promise<boolean> {
  const ask = async (sql: string): Promise<boolean | null | undefined> =>
    (await pool.query<{ invited: boolean | null }>(sql, [tenantId, clientId])).rows[0]?.invited;
  const known = await ask('SELECT invited FROM clients WHERE tenant_id = $1 AND id = $2');
  return known ?? (await ask(LEARN_FROM_EVENT)) ?? false;
}
