import type { InboxRecord } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { tenantOf } from '../graphql/context.ts';
import { MailKind } from './message.ts';

const InboxMessage = builder.objectRef<InboxRecord>('InboxMessage').implement({
  description: "A message in the demo tenant's inbox.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'The id of its `MailMessage`.' }),
    kind: t.expose('kind', { type: MailKind, description: 'What it is for.' }),
    recipient: t.exposeString('recipient', {
      nullable: true,
      description: 'The e-mail address, unless its account was deleted.',
    }),
    subject: t.exposeString('subject', { description: 'The subject.' }),
    text: t.exposeString('text', { description: 'The message as text.' }),
    html: t.exposeString('html', { description: 'The message as an HTML document.' }),
    link: t.exposeString('link', { nullable: true, description: 'Its one-time link.' }),
    code: t.exposeString('code', { nullable: true, description: 'Its code to type.' }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was queued.' }),
  }),
});

const InboxConnection = connectionOf(InboxMessage);

// Its links sign people in, so a read-only key must not see them.
builder.queryField('mailInbox', (t) =>
  t.field({
    type: InboxConnection,
    description:
      "What the embedded mode's demo tenant sent while it had no mail server, newest first. Empty for any other tenant.",
    extensions: allow.admin,
    args: pageArgs(t.arg),
    resolve: (_, args, context) =>
      paginate<InboxRecord>(context, args, {
        name: 'mailInbox',
        position: ({ position }) => position,
        load: (page) => context.platform.directory.mail.inbox(tenantOf(context).id, page),
      }),
  }),
);
