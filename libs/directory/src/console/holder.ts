import type { Row } from '@grantlog/database';
import { derive, digest, sameSecret } from '@grantlog/keys';
import type { Role } from '@grantlog/tenancy';
import type { Context } from '../context.ts';
import { sharedLookup } from '../shared-lookup.ts';
import { TENANT_COLUMNS, tenantRecordOf, type TenantRecord } from '../tenants/record.ts';
import { refuseIfBehind } from '../tenants/restored.ts';

interface OfTenant {
  role: Role;
  tenant: TenantRecord;
  /** The key's name, or what the user is best known by. */
  name: string;
}

export interface NamedAdmin extends OfTenant {
  userId: string;
  userEpoch: number;
  /** Their session at the issuer. Only token state knows whether that has ended. */
  browserSessionId: string;
}

/** Whom a console session or a ticket stands for. */
export type ConsoleHolder = { role: 'operator' } | (OfTenant & { keyId: string }) | NamedAdmin;

/** A session or a ticket that is in force as far as Postgres knows. */
export interface ConsoleSession {
  hash: string;
  holder: ConsoleHolder;
  isTicket: boolean;
  challenge: string | undefined;
  expiresAt: Date;
  endsAt: Date;
}

type Found = Row.Tenant &
  Pick<Row.ConsoleSession, 'hash' | 'isTicket' | 'challenge' | 'expiresAt' | 'endsAt'> &
  Pick<Row.ConsoleSession, 'operatorProof' | 'apiKeyId' | 'userId' | 'userEpoch'> &
  Pick<Row.ConsoleSession, 'browserSessionId'> &
  Pick<OfTenant, 'role' | 'name'>;

// The role is read here each time, and never copied into the session.
const IN_FORCE = `
  SELECT s.hash, s.is_ticket AS "isTicket", s.challenge, s.operator_proof AS "operatorProof",
    s.api_key_id AS "apiKeyId", s.user_id AS "userId", s.user_epoch AS "userEpoch",
    s.browser_session_id AS "browserSessionId", s.expires_at AS "expiresAt", s.ends_at AS "endsAt",
    coalesce(k.role, a.role) AS role,
    coalesce(k.name, u.name, nullif(u.email, ''), u.username) AS name, ${TENANT_COLUMNS}
  FROM console_sessions s
    LEFT JOIN tenants t ON t.id = s.tenant_id AND t.epoch <= s.tenant_epoch AND NOT t.suspended
    LEFT JOIN api_keys k ON k.tenant_id = t.id AND k.id = s.api_key_id AND k.revoked_at IS NULL
      AND (k.expires_at IS NULL OR k.expires_at > $2)
    LEFT JOIN users u ON u.tenant_id = t.id AND u.id = s.user_id AND u.epoch <= s.user_epoch
      AND NOT u.disabled
      AND (s.acr <> 'basic' OR t.sign_in ->> 'secondFactor' IS DISTINCT FROM 'required')
    LEFT JOIN console_admins a ON a.tenant_id = u.tenant_id AND a.user_id = u.id
  WHERE s.hash = ANY($1) AND s.expires_at > $2
    AND (s.operator_proof IS NOT NULL OR coalesce(k.role, a.role) IS NOT NULL)`;

/** Keyed with the session's secret, so that a copy of the database is no help in guessing the key. */
export function operatorProofOf(secret: string, operatorKey: string): string {
  return derive(Buffer.from(secret), 'console operator', operatorKey);
}

function tenantHolderOf({ limits }: Context, row: Found): ConsoleHolder | undefined {
  const { role, name, apiKeyId, userId, userEpoch, browserSessionId } = row;
  const ofTenant = { role, name, tenant: tenantRecordOf(row, limits) };
  if (apiKeyId !== null) return { ...ofTenant, keyId: apiKeyId };
  if (userId === null || userEpoch === null || browserSessionId === null) return undefined;
  return { ...ofTenant, userId, userEpoch, browserSessionId };
}

export type FindSession = (
  secret: string,
  operatorKey: string | undefined,
) => Promise<ConsoleSession | undefined>;

export function sessionLookup(context: Context): FindSession {
  const find = sharedLookup(async (hashes) => {
    const { rows } = await context.database.pool.query<Found>(IN_FORCE, [hashes, new Date()]);
    return new Map(rows.map((row) => [row.hash, row]));
  });

  /** As for an API key: a restored database may have lost what ended the session. */
  async function findCurrent(hash: string): Promise<Found | undefined> {
    const first = await find(hash);
    if (!first || first.operatorProof !== null) return first;
    const logged = await context.loggedVersion(first.id).catch(() => 0);
    const row = logged > first.version ? await find(hash) : first;
    if (row) refuseIfBehind(row.version, logged);
    return row;
  }

  return async (secret, operatorKey) => {
    const row = await findCurrent(digest(secret));
    if (!row) return undefined;
    const { hash, isTicket, challenge, expiresAt, endsAt, operatorProof } = row;
    const session = { hash, isTicket, challenge: challenge ?? undefined, expiresAt, endsAt };
    if (operatorProof === null) {
      const holder = tenantHolderOf(context, row);
      return holder && { ...session, holder };
    }
    return operatorKey && sameSecret(operatorProof, operatorProofOf(secret, operatorKey))
      ? { ...session, holder: { role: 'operator' } }
      : undefined;
  };
}
