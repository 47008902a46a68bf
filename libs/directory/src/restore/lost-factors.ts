import type { Transaction } from '@grantlog/database';
import type { GrantlogEvent } from '@grantlog/events';
import { randomId } from '@grantlog/keys';
import type { PoolClient } from 'pg';
import type { Redo } from './redo.ts';

const OWNER = 'tenant_id = $1 AND user_id = $2';
const HAS_FACTOR = `(EXISTS (SELECT FROM totp_factors WHERE ${OWNER})
  OR EXISTS (SELECT FROM passkeys WHERE ${OWNER}))`;
const IS_LOST = `SELECT FROM users WHERE tenant_id = $1 AND id = $2
  AND $3 > coalesce((SELECT user_version FROM user_factors WHERE ${OWNER}), 0)`;
const LOCK_OUT = `UPDATE users SET disabled = true WHERE tenant_id = $1 AND id = $2 AND NOT ${HAS_FACTOR}`;
const DROP_CODES = `DELETE FROM recovery_codes WHERE ${OWNER} AND NOT ${HAS_FACTOR}`;
const CATCH_UP = `
  INSERT INTO user_factors (tenant_id, user_id, user_version, stamp)
  SELECT tenant_id, id, $3, $4 FROM users WHERE tenant_id = $1 AND id = $2
  ON CONFLICT (tenant_id, user_id) DO UPDATE
  SET user_version = greatest(user_factors.user_version, $3), stamp = $4`;

/** How to take again the factor or the recovery codes that an event took away. */
export function factorRedosOf({ type, data }: GrantlogEvent): Redo[] {
  const redo = (what: string, table: string, condition: string, ...values: unknown[]): Redo[] => [
    {
      note: `user ${String(values[0])}: ${what}`,
      sql: `DELETE FROM ${table} WHERE ${OWNER} AND ${condition}`,
      values,
    },
  ];
  switch (type) {
    case 'grantlog.factor.removed.v1': {
      const table = data.kind === 'totp' ? 'totp_factors' : 'passkeys';
      const what = `factor ${data.factorId} removed again`;
      return redo(what, table, 'id = $3', data.userId, data.factorId);
    }
    case 'grantlog.recoverycodes.used.v1': {
      const what = 'a used recovery code was removed again';
      return redo(what, 'recovery_codes', 'id = $3', data.userId, data.recoveryCodeId);
    }
    case 'grantlog.recoverycodes.created.v1': {
      const what = 'has no recovery codes, because the new ones are lost';
      return redo(what, 'recovery_codes', 'user_version < $3', data.userId, data.userVersion);
    }
    default:
      return [];
  }
}

interface LostOfUser {
  tenantId: string;
  userId: string;
  version: number;
  added: Set<string>;
  removed: Set<string>;
}

/** Finds the factors that were added since the backup. The log has no secret to bring them back. */
export class LostFactors {
  readonly #connection: PoolClient;
  readonly #users = new Map<string, LostOfUser>();

  constructor(connection: PoolClient) {
    this.#connection = connection;
  }

  async take({ tenantid: tenantId, type, data }: GrantlogEvent): Promise<void> {
    if (type !== 'grantlog.factor.added.v1' && type !== 'grantlog.factor.removed.v1') return;
    const { userId, userVersion: version, factorId } = data;
    const { rowCount } = await this.#connection.query(IS_LOST, [tenantId, userId, version]);
    if (!rowCount) return;
    const key = `${tenantId}/${userId}`;
    const none = {
      tenantId,
      userId,
      version,
      added: new Set<string>(),
      removed: new Set<string>(),
    };
    const lost = this.#users.get(key) ?? none;
    this.#users.set(key, lost);
    lost.version = Math.max(lost.version, version);
    (type === 'grantlog.factor.added.v1' ? lost.added : lost.removed).add(factorId);
  }

  /** Comes after every removal has been done again. */
  async finish(report: (tenantId: string, note: string) => void): Promise<void> {
    const connection = this.#connection;
    for (const { tenantId, userId, version, added, removed } of this.#users.values()) {
      await connection.query(DROP_CODES, [tenantId, userId]);
      if ([...added].some((id) => !removed.has(id))) {
        const { rowCount } = await connection.query(LOCK_OUT, [tenantId, userId]);
        const note = rowCount
          ? 'disabled, because their only factor is lost. Enable the user once they can add it again'
          : 'a new factor is lost. They must add it again';
        report(tenantId, `user ${userId}: ${note}`);
      }
      await connection.query(CATCH_UP, [tenantId, userId, version, randomId()]);
    }
    await connection.query('INSERT INTO reconciliations VALUES ($1)', [new Date()]);
  }
}

/** A TOTP code or a challenge from before this time may have been used, with no row to show it. */
export async function lastReconciledMs(db: Transaction): Promise<number> {
  const last = await db.reconciliation.findFirst({ orderBy: { time: 'desc' } });
  return last?.time.getTime() ?? 0;
}

/** For a user with a change that nobody knows. Returns what the operator must be told. */
export async function doubtFactors(
  tx: Transaction,
  tenantId: string,
  id: string,
): Promise<string | undefined> {
  const lockOut = `UPDATE users SET disabled = true WHERE tenant_id = $1 AND id = $2 AND ${HAS_FACTOR}`;
  if (await tx.$executeRawUnsafe(lockOut, tenantId, id)) {
    return 'disabled, because the log lacks a change that may have removed a factor. Reset their factors, then enable the user';
  }
  const mayHaveAny =
    await tx.$executeRaw`SELECT FROM tenants WHERE id = ${tenantId} AND sign_in NOTNULL`;
  return mayHaveAny ? 'the log lacks a change that may have added a factor' : undefined;
}
