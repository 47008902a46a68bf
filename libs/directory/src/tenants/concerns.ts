import type { Database } from '@grantlog/database';

const EXPIRY_WARNING_DAYS = 14;
const MAX_OF_A_KIND = 10;
const RECENT_MESSAGES = 50;

interface Expiring {
  id: string;
  name: string | null;
  expiresAt: string;
}

/** What in a tenant's directory may need an admin's attention. */
export interface Concerns {
  expiringKeys: Expiring[];
  overlappingSecrets: Expiring[];
  unverifiedDomains: string[];
  /** Why the latest attempt of the last day failed, if it did. */
  mailError: string | null;
  hasAdmin: boolean;
  clients: number;
  apis: number;
  apiKeys: number;
}

const CONCERNS = `
  WITH live_keys AS (
    SELECT * FROM api_keys
    WHERE tenant_id = $1 AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())
  )
  SELECT
    array(SELECT json_build_object('id', id, 'name', name, 'expiresAt', expires_at) FROM live_keys
      WHERE expires_at < now() + interval '${EXPIRY_WARNING_DAYS} days'
      ORDER BY expires_at LIMIT ${MAX_OF_A_KIND}) AS "expiringKeys",
    array(SELECT json_build_object('id', id, 'name', settings ->> 'name',
        'expiresAt', previous_secret_expires_at)
      FROM clients WHERE tenant_id = $1 AND previous_secret_expires_at > now()
      ORDER BY previous_secret_expires_at LIMIT ${MAX_OF_A_KIND}) AS "overlappingSecrets",
    array(SELECT name FROM domains WHERE tenant_id = $1 AND verified_at IS NULL ORDER BY name)
      AS "unverifiedDomains",
    (SELECT CASE WHEN status <> 'sent' THEN last_error END
      FROM (SELECT status, last_error, last_tried_at FROM mail_messages WHERE tenant_id = $1
            ORDER BY created_at DESC, id DESC LIMIT ${RECENT_MESSAGES}) AS recent
      WHERE last_tried_at > now() - interval '24 hours' ORDER BY last_tried_at DESC LIMIT 1)
      AS "mailError",
    EXISTS (SELECT FROM console_admins WHERE tenant_id = $1 AND role = 'admin'
      AND (SELECT NOT disabled FROM users WHERE tenant_id = $1 AND id = user_id)) AS "hasAdmin",
    (SELECT count(*)::int FROM clients WHERE tenant_id = $1) AS clients,
    (SELECT count(*)::int FROM apis WHERE tenant_id = $1) AS apis,
    (SELECT count(*)::int FROM live_keys) AS "apiKeys"`;

/** One statement, which reads no user but the admins. */
export async function concernsOf(
  { pool }: Pick<Database, 'pool'>,
  tenantId: string,
): Promise<Concerns> {
  const [concerns] = (await pool.query<Concerns>(CONCERNS, [tenantId])).rows;
  if (!concerns) throw new Error('A SELECT with no FROM gave no row');
  return concerns;
}
