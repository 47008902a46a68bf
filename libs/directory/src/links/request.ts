import { loginKey, type LinkPurpose, type User } from '@grantlog/accounts';
import { recipientKey } from '../mail/queue.ts';
import { lookupKey } from '../rows.ts';
import { quotasOf } from '../tenants/record.ts';
import { USER_COLUMNS, userOf, type UserRow } from '../users/record.ts';
import { LinkRefusal, mailLink, type IssuingScope, type NewLink } from './issue.ts';
import { isAllowed, withDetails, type LinkDetails, type LinkScope } from './record.ts';

export interface LinkRequest extends LinkDetails {
  purpose: Exclude<LinkPurpose, 'invitation'>;
  issuerUrl: string;
  /** Whose e-mail address is to be verified or changed, as they were when that was allowed. */
  user?: Pick<User, 'id' | 'epoch'> | undefined;
}

/** The lock keeps the user as they are until the link is stored, where a change will find it. */
async function userWhere(
  { tx, tenantId }: LinkScope,
  condition: string,
  value: string,
): Promise<User | undefined> {
  const [row] = await tx.$queryRawUnsafe<UserRow[]>(
    `SELECT ${USER_COLUMNS} FROM users WHERE tenant_id = $1 AND (${condition}) FOR SHARE`,
    tenantId,
    lookupKey(value),
  );
  return row && userOf(row);
}

/** Who signs in with this text, as an e-mail address or as a username. */
export function holderOf(scope: LinkScope, email: string): Promise<User | undefined> {
  return userWhere(scope, 'email_key = $2 OR username_key = $2', loginKey(email));
}

const hasEmail = (user: User | undefined, email: string): user is User & { email: string } =>
  user?.email !== undefined && loginKey(user.email) === loginKey(email);

async function requester(scope: LinkScope, { user: asked }: LinkRequest): Promise<User> {
  const user = asked && (await userWhere(scope, 'id = $2', asked.id));
  if (!user || user.disabled || user.epoch > asked.epoch) throw new LinkRefusal('closed');
  return user;
}

// A user's mail goes to the e-mail address as it is stored. Another spelling may be another mailbox.
const addressedTo = (link: NewLink, { email }: { email: string }): NewLink => ({
  ...link,
  details: { ...link.details, email },
});

type Sender = (scope: IssuingScope, link: NewLink, request: LinkRequest) => Promise<void>;

const SENDERS: Record<LinkRequest['purpose'], Sender> = {
  async signUp(scope, link, { email, issuerUrl }) {
    const { row, context } = scope;
    if (row.userCount >= quotasOf(row, context.limits).maxUsers) throw new LinkRefusal('quota');
    const user = await holderOf(scope, email);
    if (!hasEmail(user, email)) return mailLink(scope, link, user && 'nothing');
    const resetUrl = isAllowed(scope, 'resetPassword', email) ? `${issuerUrl}/reset` : undefined;
    const message = { kind: 'accountExists', signInUrl: `${issuerUrl}/account`, resetUrl } as const;
    return mailLink(scope, addressedTo(link, user), { message, user });
  },
  async resetPassword(scope, link, { email }) {
    const user = await holderOf(scope, email);
    if (!hasEmail(user, email) || user.disabled) return mailLink(scope, link, 'nothing');
    return mailLink(scope, { ...addressedTo(link, user), user });
  },
  async verifyEmail(scope, link, request) {
    const user = await requester(scope, request);
    if (!hasEmail(user, request.email) || user.emailVerified) throw new LinkRefusal('closed');
    return mailLink(scope, { ...addressedTo(link, user), user });
  },
  async confirmNewEmail(scope, link, request) {
    const { tx, tenantId, row } = scope;
    const user = await requester(scope, request);
    // The earlier e-mail address may have been mistyped, and be a stranger's.
    const earlier = { not: recipientKey(row.subSalt, request.email) };
    await tx.mailLink.deleteMany({
      where: { tenantId, userId: user.id, purpose: link.purpose, recipientKey: earlier },
    });
    const isFree = ((await holderOf(scope, request.email))?.id ?? user.id) === user.id;
    return mailLink(scope, { ...link, user }, isFree ? undefined : 'nothing');
  },
};

export async function requestLink(scope: IssuingScope, request: LinkRequest): Promise<void> {
  const { purpose, issuerUrl, email, language, asker, app, passwordHash } = request;
  if (!isAllowed(scope, purpose, email)) throw new LinkRefusal('closed');
  const details = { email, language, asker, app, passwordHash };
  await SENDERS[purpose](scope, { purpose, issuerUrl, details }, request);
}

/** Asks again, for the user and with the password of the same flow's last request. */
export async function repeatRequest(scope: IssuingScope, request: LinkRequest): Promise<void> {
  const { context, tx, tenantId, row } = scope;
  const { purpose, email, asker } = request;
  const last = await tx.mailLink.findFirst({
    where: {
      ...{ tenantId, purpose, asker: asker?.id ?? '' },
      recipientKey: recipientKey(row.subSalt, email),
      tenantEpoch: { gte: row.epoch },
    },
    orderBy: { expiresAt: 'desc' },
  });
  const passwordHash = last ? withDetails(context, last).details.passwordHash : undefined;
  const user = last?.userId ? { id: last.userId, epoch: last.userEpoch ?? 0 } : undefined;
  await requestLink(scope, { ...request, passwordHash, user });
}
