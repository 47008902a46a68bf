import type { InvitationRecord } from '@grantlog/directory';
import { builder } from '../graphql/builder.ts';
import { clientLoader, Client } from '../schema/client.ts';
import { Group, groupLoader } from '../schema/groups.ts';
import { Role, roleLoader } from '../schema/roles.ts';
import { User, userLoader } from '../schema/user.ts';

const INVITATION = {
  email: 'Whom it is for.',
  name: 'The name that the user will have.',
  language: 'A language tag for its message, such as `zh-CN`. Null means English.',
  groups: 'The groups that the user will join: 50 at most.',
  roles: 'The roles that the user will get: 50 at most.',
  client: 'The client to which the user is led afterwards, at the origin of its redirect URI.',
  lifeSeconds: 'How long each of its links lasts: 7 days unless given, 30 at most.',
};

export const InvitationStatus = builder.enumType('InvitationStatus', {
  description: 'What has become of an invitation.',
  values: {
    PENDING: { value: 'pending', description: 'It can be accepted.' },
    ACCEPTED: { value: 'accepted', description: 'It has made a user.' },
    EXPIRED: { value: 'expired', description: 'Its links do not work. It can be sent again.' },
    REVOKED: { value: 'revoked', description: 'An admin has revoked it.' },
  } as const,
});

const existing = async <Row>(rows: Promise<Row | undefined>[]): Promise<Row[]> =>
  (await Promise.all(rows)).filter((row) => row !== undefined);

export const Invitation = builder.objectRef<InvitationRecord>('Invitation').implement({
  description: 'Lets one person make an account. It is kept until 30 days after `expiresAt`.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Names it in events.' }),
    email: t.exposeString('email', { description: INVITATION.email }),
    name: t.exposeString('name', { nullable: true, description: INVITATION.name }),
    language: t.exposeString('language', { nullable: true, description: INVITATION.language }),
    status: t.expose('status', { type: InvitationStatus, description: 'As of now.' }),
    groups: t.field({
      type: [Group],
      description: INVITATION.groups,
      extensions: { listSize: 5 },
      resolve: ({ groupIds }, _, context) =>
        existing(groupIds.map((id) => groupLoader(context).load(id))),
    }),
    roles: t.field({
      type: [Role],
      description: INVITATION.roles,
      extensions: { listSize: 5 },
      resolve: ({ roleIds }, _, context) =>
        existing(roleIds.map((id) => roleLoader(context).load(id))),
    }),
    client: t.field({
      type: Client,
      nullable: true,
      description: INVITATION.client,
      resolve: ({ clientId }, _, context) =>
        clientId === null ? null : clientLoader(context).load(clientId),
    }),
    user: t.field({
      type: User,
      nullable: true,
      description: 'The user that it made.',
      resolve: ({ userId }, _, context) =>
        userId === null ? null : userLoader(context).load(userId),
    }),
    lifeSeconds: t.exposeInt('lifeSeconds', { description: INVITATION.lifeSeconds }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
    mailedAt: t.expose('mailedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When its latest message was queued. Null if there has been none.',
    }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      description: 'When its latest link expires.',
    }),
  }),
});

export const CreateInvitationInput = builder.inputType('CreateInvitationInput', {
  description: 'A new invitation.',
  fields: (t) => ({
    email: t.string({ required: true, description: `${INVITATION.email} No user may have it.` }),
    name: t.string({ description: INVITATION.name }),
    language: t.string({ description: INVITATION.language }),
    groupIds: t.idList({ description: INVITATION.groups }),
    roleIds: t.idList({ description: INVITATION.roles }),
    clientId: t.id({ description: INVITATION.client }),
    lifeSeconds: t.int({ description: INVITATION.lifeSeconds }),
    sendEmail: t.boolean({ description: 'False sends nothing, and only gives the link.' }),
  }),
});
