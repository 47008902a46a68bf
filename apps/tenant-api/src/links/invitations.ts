import type { InvitationWithLink } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { payloadOf } from '../graphql/payloads.ts';
import { CreateInvitationInput, Invitation, InvitationStatus } from './invitation.ts';
import { explainRefusal, senderOf } from './sending.ts';

const InvitationConnection = connectionOf(Invitation);
const InvitationPayload = payloadOf(Invitation);

const LinkPayload = builder.objectRef<InvitationWithLink>('InvitationLinkPayload').implement({
  description: 'An invitation with a link to pass on.',
  fields: (t) => ({
    invitation: t.expose('invitation', { type: Invitation, description: 'As it is now.' }),
    link: t.exposeString('link', {
      description: 'Shown once. Unlike the mailed link, it leaves the e-mail address unverified.',
    }),
  }),
});

builder.queryFields((t) => ({
  invitation: t.field({
    type: Invitation,
    nullable: true,
    description: 'One invitation.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    async resolve(_, { id }, context) {
      const { invitations } = context.platform.directory;
      return (await invitations.list(tenantOf(context).id, { limit: 1 }, { id }))[0];
    },
  }),
  invitations: t.field({
    type: InvitationConnection,
    description: 'Invitations, oldest first.',
    extensions: { ...allow.readers, cost: COST.search },
    args: {
      ...pageArgs(t.arg),
      search: t.arg.string({ description: 'Part of an e-mail address or a name.' }),
      status: t.arg({ type: InvitationStatus, description: 'Only those with this status.' }),
    },
    resolve(_, args, context) {
      const { invitations } = context.platform.directory;
      const filter = { search: args.search ?? undefined, status: args.status ?? undefined };
      return paginate(context, args, {
        name: 'invitations',
        load: (page) => invitations.list(tenantOf(context).id, page, filter),
        position: ({ position }) => position,
      });
    },
  }),
}));

builder.mutationFields((t) => {
  const args = { input: t.arg({ type: IdInput, required: true, description: 'The invitation.' }) };
  return {
    createInvitation: t.field({
      type: LinkPayload,
      description: 'Invites someone to make an account, by mail if the tenant can send it.',
      extensions: allow.admin,
      args: {
        input: t.arg({
          type: CreateInvitationInput,
          required: true,
          description: 'Whom, to what.',
        }),
      },
      resolve: (_, { input }, context) =>
        context.platform.directory.invitations
          .create(senderOf(context), input, authorOf(context))
          .catch(explainRefusal),
    }),
    resendInvitation: t.field({
      type: InvitationPayload,
      description: 'Mails a pending or expired invitation, and revokes its earlier mailed link.',
      extensions: allow.admin,
      args,
      resolve: (_, { input }, context) =>
        context.platform.directory.invitations
          .resend(senderOf(context), input.id, authorOf(context))
          .catch(explainRefusal),
    }),
    renewInvitationLink: t.field({
      type: LinkPayload,
      description: 'Replaces the link to pass on, of a pending or expired invitation.',
      extensions: allow.admin,
      args,
      resolve(_, { input }, context) {
        const { invitations } = context.platform.directory;
        return invitations.newLink(senderOf(context), input.id, authorOf(context));
      },
    }),
    revokeInvitation: t.field({
      type: InvitationPayload,
      description: 'Revokes an invitation that has not been accepted, with all of its links.',
      extensions: allow.admin,
      args,
      resolve(_, { input }, context) {
        const { invitations } = context.platform.directory;
        return invitations.revoke(senderOf(context), input.id, authorOf(context));
      },
    }),
  };
});
