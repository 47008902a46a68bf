import type { MailRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { authorOf, tenantOf } from '../graphql/context.ts';
import { payloadOf } from '../graphql/payloads.ts';
import { optionalUserIdOf } from '../graphql/user-id.ts';
import { MailMessage, MailStatus } from './message.ts';

const MailMessageConnection = connectionOf(MailMessage);
const MailMessagePayload = payloadOf(MailMessage);

const SendTestMailInput = builder.inputType('SendTestMailInput', {
  description: 'A test message.',
  fields: (t) => ({
    email: t.string({ required: true, description: 'The e-mail address to send it to.' }),
    language: t.string({ description: 'A language tag, such as `zh`. English by default.' }),
  }),
});

builder.queryFields((t) => ({
  mailMessages: t.field({
    type: MailMessageConnection,
    description: 'The messages of the last 14 days, newest first.',
    extensions: allow.readers,
    args: {
      ...pageArgs(t.arg),
      userId: t.arg.id({ description: 'Only those for this user.' }),
      status: t.arg({ type: MailStatus, description: 'Only those with this status.' }),
    },
    resolve(_, args, context) {
      const { mail } = context.platform.directory;
      const userId = optionalUserIdOf(context, args.userId);
      const filter = { userId, status: args.status ?? undefined };
      return paginate<MailRecord>(context, args, {
        name: 'mailMessages',
        position: ({ position }) => position,
        load: (page) => mail.list(tenantOf(context).id, page, filter),
      });
    },
  }),
  mailMessage: t.field({
    type: MailMessage,
    nullable: true,
    description: 'One message.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: "The message's id." }) },
    resolve: (_, { id }, context) => context.platform.directory.mail.get(tenantOf(context).id, id),
  }),
}));

builder.mutationFields((t) => ({
  sendTestMail: t.field({
    type: MailMessagePayload,
    description:
      'Queues a test message, which is tried once. `mailMessage` then shows how it went.',
    extensions: allow.admin,
    args: { input: t.arg({ type: SendTestMailInput, required: true, description: 'The test.' }) },
    resolve: (_, { input }, context) =>
      context.platform.directory.mail.sendTest(tenantOf(context).id, input, authorOf(context)),
  }),
  retryMail: t.field({
    type: MailMessagePayload,
    description: 'Tries a pending message at once. Any other has no content left to send.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The message.' }) },
    resolve: (_, { input }, context) =>
      context.platform.directory.mail.retry(tenantOf(context).id, input.id, authorOf(context)),
  }),
}));
