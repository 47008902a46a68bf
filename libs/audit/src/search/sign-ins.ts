import { Placeholders, type Pool } from '../postgres.ts';

/** A browser session as of its latest sign-in. It may have ended. */
export interface IndexedSession {
  id: string;
  userId: string;
  cookieHash: string;
  address: string | null;
  signedInAt: Date;
}

export interface SessionSearch {
  id?: string | undefined;
  userId?: string | undefined;
  limit: number;
  after?: { createdAt: Date; id: string } | undefined;
}

/** Sessions that have not expired, ended or not, the latest sign-in first. */
export async function searchSessions(
  pool: Pool,
  tenantId: string,
  { id, userId, limit, after }: SessionSearch,
): Promise<IndexedSession[]> {
  const placeholders = new Placeholders();
  const conditions = placeholders.equalities({ tenant_id: tenantId, id, user_id: userId });
  if (after) {
    const time = placeholders.of(after.createdAt);
    conditions.push(`(signed_in_at, id) < (${time}, ${placeholders.of(after.id)})`);
  }
  const { rows } = await pool.query<IndexedSession>(
    `SELECT id, user_id AS "userId", cookie_hash AS "cookieHash", address,
       signed_in_at AS "signedInAt"
     FROM audit_sessions
     WHERE ${conditions.join(' AND ')} AND expires_at > ${placeholders.of(new Date())}
     ORDER BY signed_in_at DESC, id DESC LIMIT ${placeholders.of(limit)}`,
    placeholders.values,
  );
  return rows;
}

/** When each of these users last signed in. One who never has is left out. */
export async function lastSignIns(
  pool: Pool,
  tenantId: string,
  userIds: readonly string[],
): Promise<Map<string, Date>> {
  const { rows } = await pool.query<{ userId: string; time: Date }>(
    `SELECT user_id AS "userId", time FROM last_sign_ins WHERE tenant_id = $1 AND user_id = ANY ($2)`,
    [tenantId, userIds],
  );
  return new Map(rows.map(({ userId, time }) => [userId, time]));
}
