import { parseProfile, type LinkPurpose } from '@grantlog/accounts';
import type { Row } from '@grantlog/database';
import { addTies, GROUP_TIES, ROLE_TIES } from '../access/membership-writes.ts';
import type { Author } from '../context.ts';
import { queueMail } from '../mail/queue.ts';
import { found } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { withPasswordHash, writeAccess } from '../users/access.ts';
import { createUsers } from '../users/creation.ts';
import { writeProfile } from '../users/writes.ts';
import { inviteeOf } from './invitation-record.ts';
import type { StoredLink } from './record.ts';

interface Use {
  link: StoredLink;
  /** As they are under their lock. Absent for a link that makes a user. */
  user: Row.User | undefined;
  passwordHash: string | undefined;
  language: string | undefined;
  author: Author;
}

async function makeUser(change: Change, use: Use, name?: string): Promise<string> {
  const { tx, tenantId } = change;
  const { details, mailed, recipientKey } = use.link;
  const profile = parseProfile({}, { email: details.email, emailVerified: mailed, name });
  const passwordHash = found(use.passwordHash, 'password');
  const [id] = await createUsers(change, [{ profile, passwordHash, disabled: false }]);
  await tx.mailLink.deleteMany({ where: { tenantId, recipientKey, userId: null } });
  return found(id, 'user');
}

async function acceptInvitation(change: Change, use: Use): Promise<string> {
  const { context, tx, tenantId } = change;
  const where = { tenantId, id: use.link.invitationId ?? '', status: 'pending' };
  const invitation = found(await tx.invitation.findFirst({ where }), 'invitation');
  const userId = await makeUser(change, use, inviteeOf(context, invitation).name);
  await tx.invitation.updateMany({ where, data: { status: 'accepted', userId } });

  // A group or a role may have been deleted since.
  const among = (ids: string[]): { where: { tenantId: string; id: { in: string[] } } } => ({
    where: { tenantId, id: { in: ids } },
  });
  for (const [ties, rows] of [
    [GROUP_TIES, await tx.group.findMany(among(invitation.groupIds))],
    [ROLE_TIES, await tx.role.findMany(among(invitation.roleIds))],
  ] as const) {
    await addTies(change, ties, { userIds: [userId], ids: rows.map(({ id }) => id) }, 'manual');
  }
  change.emit({
    type: 'grantlog.invitation.accepted.v1',
    data: { invitationId: invitation.id, userId },
  });
  return userId;
}

async function verifyEmail(change: Change, { user }: Use): Promise<string> {
  const { tx, tenantId } = change;
  const { id } = await writeProfile(change, found(user, 'user').id, { emailVerified: true });
  await tx.mailLink.deleteMany({ where: { tenantId, userId: id, purpose: 'verifyEmail' } });
  return id;
}

async function resetPassword(change: Change, use: Use): Promise<string> {
  const { tx, tenantId } = change;
  const { id } = found(use.user, 'user');
  // A passkey outlives the reset and signs in alone, and its holder may not own the mailbox.
  const passkeys = await tx.passkey.count({ where: { tenantId, userId: id } });
  if (passkeys === 0) await verifyEmail(change, use);
  const author: Author = { ...use.author, actor: { type: 'user', id } };
  const passwordHash = found(use.passwordHash, 'password');
  await writeAccess(change, id, author, withPasswordHash(passwordHash, true, use.language));
  return id;
}

async function changeEmail(change: Change, { link, user, language }: Use): Promise<string> {
  const { id, email: to } = found(user, 'user');
  const newEmail = link.details.email;
  await writeProfile(change, id, { email: newEmail, emailVerified: true });
  const message = { kind: 'emailChanged', newEmail } as const;
  if (to) await queueMail(change, { to, message, userId: id, language });
  return id;
}

/** What each kind of link does. Each gives the id of its user. */
export const EFFECTS: Record<LinkPurpose, (change: Change, use: Use) => Promise<string>> = {
  signUp: (change, use) => makeUser(change, use),
  invitation: acceptInvitation,
  verifyEmail,
  resetPassword,
  confirmNewEmail: changeEmail,
};
