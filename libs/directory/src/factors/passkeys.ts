import { looksCloned, MAX_PASSKEYS, parsePasskey, parsePasskeyName } from '@grantlog/accounts';
import type { NewPasskey, PasskeyState } from '@grantlog/accounts';
import { randomId, randomSecret } from '@grantlog/keys';
import type { Context } from '../context.ts';
import { lastReconciledMs } from '../restore/lost-factors.ts';
import { found, lookupKey } from '../rows.ts';
import { spendChallenge, type PasskeyChallenge } from './challenges.ts';
import type { FactorChange, Refused } from './change.ts';
import { listFactors, passkeyOf, type PasskeyRecord } from './records.ts';
import { finishAdding, type AddedFactor } from './writes.ts';

export type AddedPasskey = AddedFactor | Refused<'too_many' | 'duplicate' | 'used_challenge'>;

export interface OwnedPasskey extends PasskeyRecord {
  userHandle: string;
}

/** An assertion whose signature has been verified. */
export interface PasskeyUse extends PasskeyState {
  id: string;
  challenge: PasskeyChallenge;
}

export type PasskeyVerdict = 'accepted' | 'unknown_passkey' | 'used_challenge' | 'cloned';

export interface PasskeyCount {
  host: string;
  passkeys: number;
  users: number;
}

const USER_HANDLE = `
  INSERT INTO user_factors AS kept (tenant_id, user_id, user_handle)
  SELECT tenant_id, id, $3 FROM users WHERE tenant_id = $1 AND id = $2 FOR KEY SHARE
  ON CONFLICT (tenant_id, user_id) DO UPDATE SET user_handle = coalesce(kept.user_handle, $3)
  RETURNING user_handle AS handle`;

const COUNT_BY_HOST = `
  SELECT rp_id AS host, count(*)::int AS passkeys, count(DISTINCT user_id)::int AS users
  FROM passkeys WHERE tenant_id = $1 GROUP BY rp_id ORDER BY rp_id`;

/** WebAuthn §14.6.1: authenticators give it out freely, so it says nothing of the user. */
export async function userHandleOf(
  { database }: Context,
  tenantId: string,
  userId: string,
  proposed = randomSecret('nonce'),
): Promise<string> {
  const values = [tenantId, lookupKey(userId), proposed];
  const { rows } = await database.pool.query<{ handle: string }>(USER_HANDLE, values);
  return found(rows[0], 'user').handle;
}

export async function findUserHandle(
  { database }: Context,
  tenantId: string,
  userId: string,
): Promise<string | undefined> {
  const db = await database.prisma();
  const row = await db.userFactors.findFirst({ where: { tenantId, userId: lookupKey(userId) } });
  return row?.userHandle ?? undefined;
}

export async function addPasskey(
  change: FactorChange,
  input: NewPasskey,
  challenge: PasskeyChallenge,
): Promise<AddedPasskey> {
  const { tx, owner } = change;
  const passkey = parsePasskey(input);
  const before = await listFactors(tx, owner);
  const held = before.filter(({ kind }) => kind === 'passkey').length;
  if (held >= MAX_PASSKEYS) return { refused: 'too_many' };
  if (!(await spendChallenge(tx, owner.tenantId, challenge))) return { refused: 'used_challenge' };
  const id = randomId();
  // WebAuthn §7.1: a credential id that anyone in the tenant has is refused.
  const { count } = await tx.passkey.createMany({
    data: { ...passkey, ...owner, id, createdAt: new Date() },
    skipDuplicates: true,
  });
  if (count === 0) return { refused: 'duplicate' };
  return finishAdding(change, { id, kind: 'passkey', name: passkey.name }, before);
}

export async function renamePasskey(change: FactorChange, id: string, text: string): Promise<void> {
  const { tx, emit, owner } = change;
  const name = parsePasskeyName(text);
  const where = { ...owner, id: lookupKey(id) };
  const row = found(await tx.passkey.findFirst({ where }), 'passkey of this user', 'factorId');
  if (row.name === name) return;
  await tx.passkey.updateMany({ where, data: { name } });
  emit({ type: 'grantlog.factor.renamed.v1', data: { userId: owner.userId, factorId: id } });
}

export async function findPasskey(
  context: Context,
  tenantId: string,
  credentialId: string,
): Promise<OwnedPasskey | undefined> {
  const db = await context.database.prisma();
  const where = { tenantId, credentialId: lookupKey(credentialId) };
  const row = await db.passkey.findFirst({ where });
  if (!row) return undefined;
  const userHandle = await findUserHandle(context, tenantId, row.userId);
  return { ...passkeyOf(row), userHandle: userHandle ?? '' };
}

export function usePasskey(
  { database }: Context,
  tenantId: string,
  use: PasskeyUse,
): Promise<PasskeyVerdict> {
  const { id, challenge, backupEligible, backedUp } = use;
  return database.transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM passkeys WHERE tenant_id = ${tenantId} AND id = ${id} FOR NO KEY UPDATE`;
    const row = await tx.passkey.findFirst({ where: { tenantId, id } });
    if (!row) return 'unknown_passkey';
    const mayBeForgotten = challenge.issuedAtMs <= (await lastReconciledMs(tx));
    if (mayBeForgotten || !(await spendChallenge(tx, tenantId, challenge))) return 'used_challenge';
    const stored = passkeyOf(row);
    if (looksCloned(stored, use)) return 'cloned';
    const counter = Math.max(stored.counter, use.counter);
    const data = { counter, backupEligible, backedUp, lastUsedAt: new Date() };
    await tx.passkey.updateMany({ where: { tenantId, id }, data });
    return 'accepted';
  });
}

export async function countPasskeys(
  { database }: Context,
  tenantId: string,
): Promise<PasskeyCount[]> {
  return (await database.pool.query<PasskeyCount>(COUNT_BY_HOST, [tenantId])).rows;
}
