import type { NewPasskey } from '@grantlog/accounts';
import type { Row, Transaction } from '@grantlog/database';
import { lookupKey } from '../rows.ts';

interface Held {
  id: string;
  userId: string;
  createdAt: Date;
  lastUsedAt: Date | undefined;
}

interface TotpRecord extends Held {
  kind: 'totp';
}

export interface PasskeyRecord extends Held, NewPasskey {
  kind: 'passkey';
}

export type FactorRecord = TotpRecord | PasskeyRecord;

export interface UserFactors {
  /** The user's. */
  id: string;
  /** The authenticator app, then the passkeys from the oldest. */
  factors: FactorRecord[];
  recoveryCodes: number;
  /** Set while codes of either kind are refused after too many wrong ones. */
  blockedUntil: Date | undefined;
}

function heldOf({ id, userId, createdAt, lastUsedAt }: Row.Passkey | Row.TotpFactor): Held {
  return { id, userId, createdAt, lastUsedAt: lastUsedAt ?? undefined };
}

export function passkeyOf(row: Row.Passkey): PasskeyRecord {
  const { credentialId, publicKey, rpId, name, transports, backupEligible, backedUp } = row;
  const credential = { credentialId, publicKey, rpId, name, transports, backupEligible, backedUp };
  return { kind: 'passkey', ...heldOf(row), ...credential, counter: Number(row.counter) };
}

export async function listFactors(
  db: Transaction,
  where: { tenantId: string; userId: string | { in: string[] } },
): Promise<FactorRecord[]> {
  const apps = await db.totpFactor.findMany({ where });
  const orderBy = [{ createdAt: 'asc' as const }, { id: 'asc' as const }];
  const passkeys = await db.passkey.findMany({ where, orderBy });
  return [
    ...apps.map((row): TotpRecord => ({ kind: 'totp', ...heldOf(row) })),
    ...passkeys.map(passkeyOf),
  ];
}

export async function factorsOfUsers(
  db: Transaction,
  tenantId: string,
  ids: readonly string[],
): Promise<UserFactors[]> {
  const where = { tenantId, userId: { in: ids.map(lookupKey) } };
  const factors = await listFactors(db, where);
  const codes = await db.recoveryCode.groupBy({ by: 'userId', where, _count: true });
  const blocks = await db.factorAttempts.findMany({
    where: { ...where, blockedUntil: { gt: new Date() } },
    orderBy: { blockedUntil: 'desc' },
  });
  return ids.map((id) => {
    const isOwn = ({ userId }: { userId: string }): boolean => userId === id;
    return {
      id,
      factors: factors.filter(isOwn),
      recoveryCodes: codes.find(isOwn)?._count ?? 0,
      blockedUntil: blocks.find(isOwn)?.blockedUntil ?? undefined,
    };
  });
}
