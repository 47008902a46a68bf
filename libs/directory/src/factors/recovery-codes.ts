import { newRecoveryCodes, recoveryCodeHash } from '@grantlog/accounts';
import { randomId } from '@grantlog/keys';
import { recordChange, type FactorChange } from './change.ts';

/** Returns the new codes, of which only hashes are kept. */
export async function replaceRecoveryCodes(change: FactorChange): Promise<string[]> {
  const { tx, emit, owner, subject } = change;
  const codes = newRecoveryCodes();
  await tx.recoveryCode.deleteMany({ where: owner });
  await tx.recoveryCode.createMany({
    data: codes.map((code) => ({
      ...owner,
      id: randomId(),
      hash: recoveryCodeHash(owner.tenantId, owner.userId, code),
      userVersion: subject.userVersion,
    })),
  });
  emit({ type: 'grantlog.recoverycodes.created.v1', data: subject });
  return codes;
}

/** Whether it was one of the user's unused codes. */
export async function spendRecoveryCode(change: FactorChange, code: string): Promise<boolean> {
  const { tx, emit, owner, subject } = change;
  const hash = recoveryCodeHash(owner.tenantId, owner.userId, code);
  const row = await tx.recoveryCode.findFirst({ where: { ...owner, hash } });
  if (!row) return false;
  await tx.recoveryCode.deleteMany({ where: { ...owner, id: row.id } });
  const remaining = await tx.recoveryCode.count({ where: owner });
  const data = { ...subject, recoveryCodeId: row.id, remaining };
  emit({ type: 'grantlog.recoverycodes.used.v1', data });
  await change.notify({ kind: 'recoveryCodeUsed', remaining });
  await recordChange(change);
  return true;
}
