import { parseEvent, type Grant } from '@grantlog/events';
import { Placeholders, type Pool } from '../postgres.ts';

export interface ListedGrant extends Grant {
  createdAt: Date;
}

export interface GrantSearch {
  id?: string | undefined;
  userId?: string | undefined;
  clientId?: string | undefined;
  limit: number;
  after?: { createdAt: Date; id: string } | undefined;
}

/** Grants that have not expired, revoked or not, the newest first. */
export async function searchGrants(
  pool: Pool,
  tenantId: string,
  { id, userId, clientId, limit, after }: GrantSearch,
): Promise<ListedGrant[]> {
  const placeholders = new Placeholders();
  const conditions = placeholders.equalities({
    tenant_id: tenantId,
    id,
    user_id: userId,
    client_id: clientId,
  });
  if (after) {
    const time = placeholders.of(after.createdAt);
    conditions.push(`(created_at, id) < (${time}, ${placeholders.of(after.id)})`);
  }
  const { rows } = await pool.query<{ createdAt: Date; json: string }>(
    `SELECT created_at AS "createdAt", json FROM audit_grants
     WHERE ${conditions.join(' AND ')} AND expires_at > ${placeholders.of(new Date())}
     ORDER BY created_at DESC, id DESC LIMIT ${placeholders.of(limit)}`,
    placeholders.values,
  );
  return rows.flatMap(({ createdAt, json }) => {
    const { data } = parseEvent(json);
    return 'grant' in data && data.grant ? { ...data.grant, createdAt } : [];
  });
}

const MAX_COUNTED = 10_000;

/** How many unexpired grants, revoked or not, began under one of the tenant's own domains. */
export async function countGrantsUnder(
  pool: Pool,
  tenantId: string,
  domain: string,
): Promise<number> {
  const { rows } = await pool.query<{ count: number }>(
    `SELECT count(*)::int AS count FROM (
       SELECT FROM audit_grants WHERE tenant_id = $1 AND domain = $2 AND expires_at > $3
       LIMIT ${MAX_COUNTED}) AS found`,
    [tenantId, domain, new Date()],
  );
  return rows[0]?.count ?? 0;
}
