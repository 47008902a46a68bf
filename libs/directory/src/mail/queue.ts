import { createHmac } from 'node:crypto';
import { loginKey, mailLanguageOf, sendBy, shareOf } from '@grantlog/accounts';
import type { MailLanguage, MailMessage, MailShare, Notice } from '@grantlog/accounts';
import { MAIL_CONTENT, MAIL_RECIPIENT, type Transaction } from '@grantlog/database';
import { randomId } from '@grantlog/keys';
import { toSeconds } from '@grantlog/runtime';
import { mailRouteOf } from '@grantlog/tenancy';
import type { Context } from '../context.ts';
import { stored } from '../rows.ts';

/** How many messages may wait in each of a tenant's three shares. */
export const MAX_WAITING_MAIL = 5000;

/** A transaction of one tenant. A `Change` is one. */
export interface MailingChange {
  context: Context;
  tx: Transaction;
  tenantId: string;
}

export interface NewMail {
  to: string;
  message: MailMessage;
  /** Whose mail it is. It is written in their language, and erased with them. */
  userId?: string | undefined;
  /** A language tag, of the page or request that caused it. The user's `locale` comes first. */
  language?: string | undefined;
}

export type QueuedMail = { id: string } | { refused: 'unavailable' | 'full' };

/** What `sealed_content` holds while a message waits. */
export interface MailContent {
  message: MailMessage;
  language: MailLanguage;
}

const mailing = new WeakSet<Transaction>();

export const hasQueuedMail = (tx: Transaction): boolean => mailing.has(tx);

export function recipientKey(subSalt: string, email: string): string {
  return createHmac('sha256', subSalt)
    .update(`mail recipient ${loginKey(email)}`)
    .digest('base64url');
}

// Transactions that race can each add one more, which a lock for every message is not worth.
async function isFull({ tx, tenantId }: MailingChange, share: MailShare): Promise<boolean> {
  const last = await tx.$queryRaw<unknown[]>`
    SELECT 1 FROM mail_messages WHERE tenant_id = ${tenantId} AND share = ${share}
      AND due_at IS NOT NULL OFFSET ${MAX_WAITING_MAIL - 1} LIMIT 1`;
  return last.length > 0;
}

async function localeOf({ tx, tenantId }: MailingChange, id: string): Promise<unknown> {
  const user = await tx.user.findFirst({ where: { tenantId, id }, select: { claims: true } });
  return user && stored<Record<string, unknown>>(user.claims).locale;
}

/**
 * Queues a message in the transaction that causes it, so that both happen or neither. A refusal
 * is returned and not thrown: the caller knows whether its change is any use without the mail.
 */
export async function queueMail(change: MailingChange, mail: NewMail): Promise<QueuedMail> {
  const { context, tx, tenantId } = change;
  const { to, message, userId } = mail;
  const tenant = await tx.tenant.findUnique({
    where: { id: tenantId },
    select: { mailServer: true, mailInbox: true, subSalt: true },
  });
  if (!tenant || !mailRouteOf(tenant, context.sharedMail)) return { refused: 'unavailable' };
  const share = shareOf(message.kind);
  const full = await isFull(change, share);
  // Nobody waits for a notice and asks again, so one that finds no room leaves a trace.
  if (full && share !== 'notice') return { refused: 'full' };

  const id = randomId();
  const now = new Date();
  const locale = userId === undefined ? undefined : await localeOf(change, userId);
  const content: MailContent = { message, language: mailLanguageOf(locale, mail.language) };
  const addressed = {
    recipientKey: recipientKey(tenant.subSalt, to),
    encryptedRecipient: context.cipher.encrypt(MAIL_RECIPIENT.context(tenantId, id), to),
  };
  const waiting = {
    status: 'pending',
    dueAt: now,
    encryptedContent: context.cipher.encrypt(
      MAIL_CONTENT.context(tenantId, id),
      JSON.stringify(content),
    ),
  };
  const dropped = { status: 'failed', lastError: 'Too many messages were waiting to be sent' };
  await tx.mailMessage.createMany({
    data: {
      ...{ tenantId, id, userId, kind: message.kind, share, createdAt: now },
      expiresAt: new Date(sendBy(message, toSeconds(now.getTime())) * 1000),
      ...(full && message.kind === 'accountDeleted' ? {} : addressed),
      ...(full ? dropped : waiting),
    },
  });
  mailing.add(tx);
  return full ? { refused: 'full' } : { id };
}

/** Does nothing for a user with no e-mail address, or a tenant that cannot send mail. */
export async function notifyUser(
  change: MailingChange,
  userId: string,
  notice: Notice,
  language?: string,
): Promise<void> {
  const where = { tenantId: change.tenantId, id: userId };
  const user = await change.tx.user.findFirst({ where, select: { email: true } });
  if (user?.email) await queueMail(change, { to: user.email, message: notice, userId, language });
}
