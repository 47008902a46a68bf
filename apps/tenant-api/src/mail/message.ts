import type { MailKind as Kind } from '@grantlog/accounts';
import type { MailRecord } from '@grantlog/directory';
import { builder } from '../graphql/builder.ts';
import { User, userLoader } from '../schema/user.ts';
import { MailRoute } from './server.ts';

const KINDS: Record<Kind, string> = {
  signUp: 'Proves the e-mail address of someone who signs up.',
  accountExists: 'Says that an e-mail address has an account already.',
  invitation: 'Invites someone.',
  verifyEmail: "Proves a user's e-mail address.",
  resetPassword: 'Lets a user choose a new password.',
  confirmNewEmail: "Proves a user's new e-mail address.",
  emailChanged: 'Tells the old e-mail address of a change.',
  passwordChanged: 'Says that the password changed.',
  factorAdded: 'Says that a passkey or an authenticator app was added.',
  factorRemoved: 'Says that one was removed.',
  factorsReset: "Says that an admin removed all of the user's factors.",
  recoveryCodesRenewed: 'Says that there are new recovery codes.',
  recoveryCodeUsed: 'Says that a recovery code was used.',
  accountDeleted: 'Says that the account was deleted.',
  test: 'Was sent by `sendTestMail`.',
};

export const MailKind = builder.enumType('MailKind', {
  description: 'What a message is for.',
  values: Object.fromEntries(
    Object.entries(KINDS).map(([value, description]) => [
      value.replace(/[A-Z]/g, '_$&').toUpperCase(),
      { value, description },
    ]),
  ),
});

export const MailStatus = builder.enumType('MailStatus', {
  description: 'The status of a message.',
  values: {
    PENDING: { value: 'pending', description: 'It is queued, under way, or waiting for a retry.' },
    SENT: { value: 'sent', description: 'The mail server took it.' },
    FAILED: { value: 'failed', description: 'It was refused, and will not be tried again.' },
    EXPIRED: { value: 'expired', description: 'It could not be sent before `expiresAt`.' },
  } as const,
});

export const MailMessage = builder.objectRef<MailRecord>('MailMessage').implement({
  description: 'One message and how its sending went. Its content cannot be read.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Also the start of its `Message-ID` header.' }),
    kind: t.expose('kind', { type: MailKind, description: 'What it is for.' }),
    status: t.expose('status', { type: MailStatus, description: 'Its status.' }),
    recipient: t.exposeString('recipient', {
      nullable: true,
      description: "The e-mail address. A deleted account's is dropped once it has been told.",
    }),
    user: t.field({
      type: User,
      nullable: true,
      description: 'The user whom it is for, if they had an account then.',
      resolve: ({ userId }, _, context) => (userId ? userLoader(context).load(userId) : null),
    }),
    route: t.expose('route', {
      type: MailRoute,
      nullable: true,
      description: 'Where the last attempt went.',
    }),
    attempts: t.exposeInt('tries', { description: 'How often it has been tried.' }),
    lastError: t.exposeString('lastError', {
      nullable: true,
      description: 'Why it has not been sent.',
    }),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was queued.' }),
    lastAttemptAt: t.expose('lastTriedAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the last attempt ended.',
    }),
    nextAttemptAt: t.expose('nextTryAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it is due, while it waits.',
    }),
    expiresAt: t.expose('expiresAt', {
      type: 'DateTime',
      description: 'It is not sent after this.',
    }),
  }),
});
