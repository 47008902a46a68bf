import { parseEvent, type GrantlogEvent } from '@grantlog/events';
import { randomId } from '@grantlog/keys';
import { isStorableKey, type Pool } from '../postgres.ts';
import { MAX_PENDING } from './fan-out.ts';

const NOTICES_PER_TURN = 200;
const MAX_SIGN_INS = 1000;

/** A client's part in a browser session. */
export interface SignIn {
  clientId: string;
  userId: string;
  sessionId: string;
  /** The tenant's own domain that was the issuer, if one was. */
  domain?: string | null | undefined;
}

/** Events that ended sessions, and whose logouts are not queued yet. The oldest first. */
export async function logoutNotices(pool: Pool): Promise<GrantlogEvent[]> {
  const { rows } = await pool.query<{ json: string }>(
    `SELECT json FROM logout_notices ORDER BY time LIMIT ${NOTICES_PER_TURN}`,
  );
  return rows.map(({ json }) => parseEvent(json));
}

/** The sign-ins that an event ended. If it revoked all of a user's, their grants name them. */
export async function signInsEndedBy(pool: Pool, event: GrantlogEvent): Promise<SignIn[]> {
  const { type, data } = event;
  if (type === 'grantlog.session.ended.v1') {
    const { userId, sessionId, domain } = data;
    const clientIds = isStorableKey(sessionId) ? new Set(data.clientIds.filter(isStorableKey)) : [];
    return [...clientIds].map((clientId) => ({ clientId, userId, sessionId, domain }));
  }
  if (!('userEpoch' in data)) return [];
  const { rows } = await pool.query<SignIn>(
    `SELECT client_id AS "clientId", user_id AS "userId", open_session_id AS "sessionId", domain
     FROM audit_grants
     WHERE tenant_id = $1 AND user_id = $2 AND user_epoch < $3::bigint AND open_session_id IS NOT NULL
     GROUP BY 1, 2, 3, 4 ORDER BY max(created_at) DESC LIMIT ${MAX_SIGN_INS}`,
    [event.tenantid, data.userId, data.userEpoch],
  );
  return rows;
}

/** The client's epoch at its latest grant in a session, if the index has one. */
export async function clientEpochAt(
  pool: Pool,
  tenantId: string,
  { clientId, userId, sessionId }: SignIn,
): Promise<number | undefined> {
  const { rows } = await pool.query<{ json: string }>(
    `SELECT json FROM audit_grants
     WHERE (tenant_id, user_id, client_id, open_session_id) = ($1, $2, $3, $4)
     ORDER BY created_at DESC LIMIT 1`,
    [tenantId, userId, clientId, sessionId],
  );
  const data = rows[0] && parseEvent(rows[0].json).data;
  return data && 'grant' in data ? data.grant?.epochs.client : undefined;
}

/** Turns a notice into deliveries, once however many replicas try. */
export async function queueLogouts(
  pool: Pool,
  event: GrantlogEvent,
  signIns: readonly SignIn[],
): Promise<void> {
  await pool.query(
    `WITH notice AS (
       DELETE FROM logout_notices WHERE tenant_id = $1 AND event_id = $2 RETURNING time
     ), sign_in AS (
       SELECT sign_in.*, time FROM notice, json_to_recordset($4)
         AS sign_in (id text, "clientId" text, "userId" text, "sessionId" text, domain text)
     ), closed AS (
       UPDATE audit_grants SET open_session_id = NULL FROM sign_in
       WHERE (tenant_id, user_id, client_id, open_session_id) = ($1, "userId", "clientId", "sessionId")
         AND created_at <= time
     )
     INSERT INTO deliveries (id, tenant_id, kind, recipient_id, event_id, event_type, event_time,
                             user_id, session_id, domain, due_at, created_at)
     SELECT id, $1, 'logout', "clientId", $2, $3, time, "userId", "sessionId", domain, now(), now()
     FROM sign_in
     WHERE (SELECT count(*) FROM deliveries WHERE tenant_id = $1 AND kind = 'logout'
              AND recipient_id = "clientId" AND due_at IS NOT NULL) < ${MAX_PENDING}`,
    [
      event.tenantid,
      event.id,
      event.type,
      JSON.stringify(signIns.map((signIn) => ({ id: randomId(), ...signIn }))),
    ],
  );
}
