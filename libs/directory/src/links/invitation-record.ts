import type { NewInvitation } from '@grantlog/accounts';
import { INVITEE, type Prisma, type Row } from '@grantlog/database';
import type { Context } from '../context.ts';
import { listed, type Listed } from '../paging.ts';
import { stored } from '../rows.ts';
import { linkEpochOf, type LinkScope } from './record.ts';

export type InvitationStatus = 'pending' | 'accepted' | 'expired' | 'revoked';

type Invitee = Pick<NewInvitation, 'email' | 'name' | 'language'>;

export interface InvitationRecord
  extends
    Invitee,
    Listed,
    Pick<Row.Invitation, 'id' | 'groupIds' | 'roleIds' | 'clientId' | 'userId'>,
    Pick<Row.Invitation, 'lifeSeconds' | 'mailedAt' | 'expiresAt'> {
  status: InvitationStatus;
}

export function inviteeOf({ cipher }: Context, row: Row.Invitation): Invitee {
  const json = cipher.decrypt(INVITEE.context(row.tenantId, row.id), row.encryptedInvitee);
  return JSON.parse(json.toString()) as Invitee;
}

export function withStatus(
  tenant: Row.Tenant,
  status: InvitationStatus,
): Prisma.InvitationWhereInput {
  const live = { expiresAt: { gt: new Date() }, tenantEpoch: { gte: linkEpochOf(tenant) } };
  if (status === 'pending') return { status, ...live };
  return status === 'expired' ? { status: 'pending', NOT: live } : { status };
}

export function invitationRecordOf(
  { context, row: tenant }: Pick<LinkScope, 'context' | 'row'>,
  row: Row.Invitation,
): InvitationRecord {
  const { id, groupIds, roleIds, clientId, userId, lifeSeconds, mailedAt, expiresAt } = row;
  const isOver = expiresAt <= new Date() || row.tenantEpoch < linkEpochOf(tenant);
  return {
    ...inviteeOf(context, row),
    ...listed(row),
    ...{ id, groupIds, roleIds, clientId, userId, lifeSeconds, mailedAt, expiresAt },
    status: row.status === 'pending' && isOver ? 'expired' : stored<InvitationStatus>(row.status),
  };
}
