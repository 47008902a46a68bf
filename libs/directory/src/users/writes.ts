import { conflictOf, loginsOf, parseProfile } from '@grantlog/accounts';
import type { Row } from '@grantlog/database';
import { changedFields } from '@grantlog/input';
import { recipientKey } from '../mail/queue.ts';
import { refuseLastAdmin } from '../console/last-admin.ts';
import { asJson } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { lockUser, profileColumns, profileOf } from './record.ts';
import { loadRoster } from './roster.ts';

export async function writeProfile(change: Change, id: string, patch: object): Promise<Row.User> {
  const { tx, tenantId, now } = change;
  const row = await lockUser(tx, tenantId, id);
  const profile = parseProfile(profileOf(row), patch);
  const changed = changedFields(profileOf(row), profile);
  if (changed.length === 0) return row;
  const identity = { id, ...loginsOf(profile) };
  const conflict = conflictOf(await loadRoster(change, [identity]), identity, id);
  if (conflict) throw conflict;
  const version = row.version + 1;
  change.emit({
    type: 'grantlog.user.updated.v1',
    data: { userId: id, changed, userVersion: version },
  });
  const where = { tenantId_id: { tenantId, id } };
  return tx.user.update({
    where,
    data: { ...profileColumns(profile), claims: asJson(profile.claims), updatedAt: now, version },
  });
}

export async function eraseUser({ tx, tenantId, row, emit }: Change, id: string): Promise<void> {
  const { epoch, version, email, disabled } = await lockUser(tx, tenantId, id);
  await refuseLastAdmin(tx, { tenantId, id, disabled });
  // Their mail and links go with their row, except what they were sent before they had one.
  const where = { tenantId, userId: null, recipientKey: recipientKey(row.subSalt, email) };
  await tx.mailMessage.deleteMany({ where });
  await tx.mailLink.deleteMany({ where });
  await tx.invitation.deleteMany({ where });
  await tx.user.deleteMany({ where: { tenantId, id } });
  await tx.erasedUser.createMany({ data: { tenantId, id } });
  await tx.tenant.updateMany({ where: { id: tenantId }, data: { userCount: { decrement: 1 } } });
  emit({
    type: 'grantlog.user.erased.v1',
    data: { userId: id, userEpoch: epoch + 1, userVersion: version + 1 },
  });
}
