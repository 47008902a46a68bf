import { found } from '../rows.ts';
import { restamp, type FactorChange } from './change.ts';
import { listFactors, type FactorRecord } from './records.ts';
import { replaceRecoveryCodes } from './recovery-codes.ts';

type Named = Pick<FactorRecord, 'id' | 'kind'> & { name?: string };

export interface AddedFactor {
  factorId: string;
  /** The user's new stamp. */
  stamp: string;
  /** Made with the user's first factor, and never shown again. */
  recoveryCodes: string[] | undefined;
}

/** Completes the addition of a factor whose row is written. `before` is what the user had. */
export async function finishAdding(
  change: FactorChange,
  { id: factorId, kind, name }: Named,
  before: readonly FactorRecord[],
): Promise<AddedFactor> {
  change.emit({ type: 'grantlog.factor.added.v1', data: { ...change.subject, factorId, kind } });
  await change.notify({ kind: 'factorAdded', factor: kind, name });
  const recoveryCodes = before.length === 0 ? await replaceRecoveryCodes(change) : undefined;
  return { factorId, stamp: await restamp(change), recoveryCodes };
}

export async function deleteFactor(change: FactorChange, { id, kind }: Named): Promise<void> {
  const { tx, emit, owner, subject } = change;
  if (kind === 'totp') {
    await tx.totpFactor.deleteMany({ where: { ...owner, id } });
    // They were guesses at a secret that is gone.
    await tx.factorAttempts.deleteMany({ where: { ...owner, method: kind } });
  } else {
    await tx.passkey.deleteMany({ where: { ...owner, id } });
  }
  emit({ type: 'grantlog.factor.removed.v1', data: { ...subject, factorId: id, kind } });
}

export async function removeFactor(change: FactorChange, id: string): Promise<{ stamp: string }> {
  const { tx, owner } = change;
  const factors = await listFactors(tx, owner);
  const match = factors.find((one) => one.id === id);
  const factor: Named = found(match, 'factor of this user', 'factorId');
  await deleteFactor(change, factor);
  await change.notify({ kind: 'factorRemoved', factor: factor.kind, name: factor.name });
  if (factors.length === 1) await tx.recoveryCode.deleteMany({ where: owner });
  return { stamp: await restamp(change) };
}

export async function resetFactors(change: FactorChange): Promise<void> {
  const { tx, emit, user, owner, subject } = change;
  const factors = await listFactors(tx, owner);
  for (const factor of factors) await deleteFactor(change, factor);
  if (factors.length > 0) await change.notify({ kind: 'factorsReset' });
  await tx.recoveryCode.deleteMany({ where: owner });
  await tx.factorAttempts.deleteMany({ where: owner });
  const epoch = user.epoch + 1;
  await tx.user.updateMany({ where: { tenantId: user.tenantId, id: user.id }, data: { epoch } });
  emit({ type: 'grantlog.factor.reset.v1', data: subject });
  emit({ type: 'grantlog.user.revoked.v1', data: { ...subject, userEpoch: epoch } });
  await restamp(change);
}
