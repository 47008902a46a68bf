import { appUrlOf, type NewInvitation } from '@grantlog/accounts';
import { INVITEE, type Row } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import { randomId } from '@grantlog/keys';
import { checkAllExist } from '../access/named.ts';
import { clientRecordOf } from '../clients/record.ts';
import { recipientKey } from '../mail/queue.ts';
import { checkQuota, found, lookupKey, taken } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { inviteeOf, withStatus } from './invitation-record.ts';
import { mailLink, storeLink, type NewLink } from './issue.ts';
import { linkEpochOf } from './record.ts';
import { holderOf } from './request.ts';

/** A search decrypts them all, so the number that is kept has a limit. */
const MAX_INVITATIONS = 10_000;

async function checkInvitable(change: Change, email: string, ownId = ''): Promise<void> {
  const { tx, tenantId, row, quotas } = change;
  if (await holderOf(change, email)) throw taken('email');
  checkQuota(row.userCount + 1, quotas.maxUsers, 'users');
  const same = { tenantId, recipientKey: recipientKey(row.subSalt, email), id: { not: ownId } };
  if (await tx.invitation.count({ where: { ...same, ...withStatus(row, 'pending') } })) {
    throw new InputError('email', 'has a pending invitation: resend or revoke that', 'CONFLICT');
  }
}

async function checkClient({ context, tx, tenantId }: Change, clientId: string): Promise<void> {
  const row = await tx.client.findFirst({ where: { tenantId, id: lookupKey(clientId) } });
  if (appUrlOf(clientRecordOf(found(row, 'client', 'clientId'), context.limits))) return;
  const problem = "must be an enabled client of the tenant's own, with an http(s) redirect URI";
  throw new InputError('clientId', problem);
}

async function makeRoom({ tx, tenantId, row }: Change): Promise<void> {
  const count = await tx.invitation.count({ where: { tenantId } });
  if (count < MAX_INVITATIONS) return;
  const finished = await tx.invitation.findFirst({
    where: { tenantId, NOT: withStatus(row, 'pending') },
    orderBy: { createdAt: 'asc' },
  });
  if (finished) await tx.invitation.deleteMany({ where: { tenantId, id: finished.id } });
  else checkQuota(count + 1, MAX_INVITATIONS, 'pending invitations');
}

export async function insertInvitation(change: Change, input: NewInvitation): Promise<string> {
  const { context, tx, tenantId, row, now } = change;
  const { email, name, language, groupIds, roleIds, clientId, lifeSeconds } = input;
  await checkAllExist(change, 'group', 'groupIds', groupIds);
  await checkAllExist(change, 'role', 'roleIds', roleIds);
  if (clientId !== undefined) await checkClient(change, clientId);
  await makeRoom(change);
  const id = randomId();
  await tx.invitation.createMany({
    data: {
      ...{ tenantId, id, groupIds, roleIds, clientId, lifeSeconds, status: 'pending' },
      ...{ createdAt: now, expiresAt: now, tenantEpoch: linkEpochOf(row) },
      recipientKey: recipientKey(row.subSalt, email),
      encryptedInvitee: context.cipher.encrypt(
        INVITEE.context(tenantId, id),
        JSON.stringify({ email, name, language }),
      ),
    },
  });
  change.emit({
    type: 'grantlog.invitation.created.v1',
    data: { invitationId: id, groupIds, roleIds },
  });
  return id;
}

export async function existingInvitation(change: Change, id: string): Promise<Row.Invitation> {
  const where = { tenantId: change.tenantId, id: lookupKey(id) };
  return found(await change.tx.invitation.findFirst({ where }), 'invitation');
}

const finished = ({ status }: Row.Invitation): InputError =>
  new InputError('id', `names an invitation that was ${status}`, 'CONFLICT');

/** Gives an invitation a full life again, and drops its earlier link of the same kind. */
async function renew(
  change: Change,
  { id, issuerUrl }: { id: string; issuerUrl: string },
  mailed: boolean,
): Promise<NewLink> {
  const { context, tx, tenantId, row, now } = change;
  const invitation = await existingInvitation(change, id);
  if (invitation.status !== 'pending') throw finished(invitation);
  const { email, language } = inviteeOf(context, invitation);
  await checkInvitable(change, email, id);
  const { lifeSeconds, clientId } = invitation;
  const expiresAt = new Date(now.getTime() + lifeSeconds * 1000);
  await tx.mailLink.deleteMany({ where: { tenantId, invitationId: id, mailed } });
  await tx.invitation.updateMany({
    where: { tenantId, id },
    data: {
      expiresAt,
      tenantEpoch: linkEpochOf(row),
      mailedAt: mailed ? now : undefined,
    },
  });
  const details = { email, language, app: clientId === null ? undefined : { clientId } };
  return { purpose: 'invitation', issuerUrl, details, invitationId: id, expiresAt };
}

export async function mailInvitation(change: Change, id: string, issuerUrl: string): Promise<void> {
  await mailLink(change, await renew(change, { id, issuerUrl }, true));
}

export async function linkToCopy(change: Change, id: string, issuerUrl: string): Promise<string> {
  return (await storeLink(change, await renew(change, { id, issuerUrl }, false), 'copied')).link;
}

export async function revokeInvitation(change: Change, id: string): Promise<void> {
  const { tx, tenantId } = change;
  const invitation = await existingInvitation(change, id);
  if (invitation.status === 'revoked') return;
  if (invitation.status !== 'pending') throw finished(invitation);
  await tx.mailLink.deleteMany({ where: { tenantId, invitationId: id } });
  await tx.invitation.updateMany({ where: { tenantId, id }, data: { status: 'revoked' } });
  change.emit({ type: 'grantlog.invitation.revoked.v1', data: { invitationId: id } });
}
