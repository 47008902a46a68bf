import { totpStepAt, totpStepOf } from '@grantlog/accounts';
import { TOTP_SECRET } from '@grantlog/database';
import { randomId } from '@grantlog/keys';
import type { Context } from '../context.ts';
import { lastReconciledMs } from '../restore/lost-factors.ts';
import type { FactorChange } from './change.ts';
import { listFactors } from './records.ts';
import { deleteFactor, finishAdding, type AddedFactor } from './writes.ts';

/** A secret that a code has confirmed. The code's time step counts as used. */
export interface ConfirmedTotp {
  secret: string;
  step: number;
}

export async function addTotp(
  { cipher }: Context,
  change: FactorChange,
  { secret, step }: ConfirmedTotp,
): Promise<AddedFactor> {
  const { tx, owner } = change;
  const before = await listFactors(tx, owner);
  const replaced = before.find(({ kind }) => kind === 'totp');
  if (replaced) await deleteFactor(change, replaced);
  const id = randomId();
  const encryptedSecret = cipher.encrypt(TOTP_SECRET.context(owner.tenantId, id), secret);
  await tx.totpFactor.createMany({
    data: { ...owner, id, encryptedSecret, lastStep: step, createdAt: new Date() },
  });
  return finishAdding(change, { id, kind: 'totp' }, before);
}

export async function spendTotpCode(
  { database, cipher }: Context,
  owner: FactorChange['owner'],
  digits: string,
): Promise<'accepted' | 'wrong_code' | 'used_code'> {
  const db = await database.prisma();
  const row = await db.totpFactor.findFirst({ where: owner });
  if (!row) return 'wrong_code';
  const secret = cipher.decrypt(TOTP_SECRET.context(row.tenantId, row.id), row.encryptedSecret);
  const step = totpStepOf(secret.toString(), digits, Date.now());
  if (step === undefined) return 'wrong_code';
  if (step <= totpStepAt(await lastReconciledMs(db))) return 'used_code';
  // RFC 6238 §5.2: a code is accepted once. Of two replicas, one finds the step taken.
  const { rowCount } = await database.pool.query(
    `UPDATE totp_factors SET last_step = $3, last_used_at = now()
     WHERE tenant_id = $1 AND id = $2 AND last_step < $3`,
    [row.tenantId, row.id, step],
  );
  return rowCount ? 'accepted' : 'used_code';
}
