import { codePath, LINK_LIMITS, LINK_PATHS, mailLanguageOf } from '@grantlog/accounts';
import type { LinkPurpose, MailMessage, MailProof, User } from '@grantlog/accounts';
import { LINK_DETAILS } from '@grantlog/database';
import { digest, randomId, randomSecret } from '@grantlog/keys';
import { toSeconds } from '@grantlog/runtime';
import type { Emit } from '../commit.ts';
import { queueMail, recipientKey } from '../mail/queue.ts';
import { randomCode, secretOfCode } from './codes.ts';
import { countUse } from './counts.ts';
import { linkEpochOf, type LinkDetails, type LinkScope } from './record.ts';

export interface IssuingScope extends LinkScope {
  emit: Emit;
}

export interface NewLink {
  purpose: LinkPurpose;
  /** From the settings, never from a request. */
  issuerUrl: string;
  details: LinkDetails;
  user?: User | undefined;
  invitationId?: string | undefined;
  expiresAt?: Date | undefined;
}

/** `closed`: not for this user or e-mail address. `quota`: the tenant can have no more users. */
export type LinkRefusalReason = 'closed' | 'quota' | 'unavailable' | 'full' | 'too_many';

/** No link was sent, and nothing was changed. It tells nothing of who has an account. */
export class LinkRefusal extends Error {
  override readonly name = 'LinkRefusal';
  readonly reason: LinkRefusalReason;
  readonly retryAfterSeconds: number;

  constructor(reason: LinkRefusalReason, retryAfterSeconds = 60) {
    super(`No link was sent: ${reason}`);
    this.reason = reason;
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/** A link that is withheld is stored all the same, under a secret that nobody learns. */
export async function storeLink(
  scope: IssuingScope,
  link: NewLink,
  outcome: 'mailed' | 'copied' | 'withheld',
): Promise<MailProof> {
  const { context, tx, tenantId, row } = scope;
  const { purpose, details, user, invitationId } = link;
  const { email, asker } = details;
  const id = randomId();
  const secret = randomSecret('mailLink');
  const code = randomCode();
  const codeHash = digest(secretOfCode(scope, { purpose, email, askerId: asker?.id, code }));
  const expiresAt = link.expiresAt ?? new Date(Date.now() + LINK_LIMITS.seconds * 1000);
  await tx.mailLink.createMany({
    data: {
      ...{ tenantId, id, purpose, invitationId, expiresAt, asker: asker?.id },
      ...{ userId: user?.id, userEpoch: user?.epoch, tenantEpoch: linkEpochOf(row) },
      secretHash: digest(secret),
      codeHash: outcome === 'mailed' ? codeHash : null,
      mailed: outcome === 'mailed',
      recipientKey: recipientKey(row.subSalt, email),
      encryptedDetails: context.cipher.encrypt(
        LINK_DETAILS.context(tenantId, id),
        JSON.stringify(details),
      ),
    },
  });
  scope.emit({
    type: 'grantlog.link.requested.v1',
    data: { linkId: id, purpose, outcome, userId: user?.id, invitationId },
  });
  const url = `${link.issuerUrl}${LINK_PATHS[purpose]}?token=${secret}`;
  const codeUrl = asker ? undefined : link.issuerUrl + codePath(purpose);
  return { link: url, code, codeUrl, expiresAt: toSeconds(expiresAt.getTime()) };
}

/** What goes out in place of a link: another message to a user, or nothing. */
export type Substitute = { message: MailMessage; user: User } | 'nothing';

/**
 * Stores a link and queues its message. A substitute takes the very same statements, so that the
 * time of the answer does not tell who has an account. Earlier links go on working.
 */
export async function mailLink(
  scope: IssuingScope,
  link: NewLink,
  substitute?: Substitute,
): Promise<void> {
  const { tx, tenantId, row } = scope;
  const { purpose, details } = link;
  const recipient = recipientKey(row.subSalt, details.email);
  // Strangers cannot use up an admin's allowance.
  const key = `${details.asker ? 'asked' : 'sent'} ${purpose} ${recipient}`;
  const wait = await countUse(scope, key, LINK_LIMITS.messages);
  if (wait > 0) throw new LinkRefusal('too_many', wait);

  // One guess is only ever compared with one code.
  await tx.mailLink.updateMany({
    where: { tenantId, purpose, recipientKey: recipient, asker: details.asker?.id ?? null },
    data: { codeHash: null },
  });
  const proof = await storeLink(scope, link, substitute ? 'withheld' : 'mailed');
  const { message, user } =
    typeof substitute === 'object'
      ? substitute
      : { message: { kind: purpose, ...proof }, user: link.user };
  const language = mailLanguageOf(user?.claims.locale, details.language);
  const queued = await queueMail(scope, { to: details.email, message, language });
  if ('refused' in queued) throw new LinkRefusal(queued.refused);

  const isWanted = substitute !== 'nothing';
  await tx.$executeRaw`
    WITH unwanted AS (
      DELETE FROM mail_messages WHERE tenant_id = ${tenantId} AND id = ${queued.id} AND NOT ${isWanted})
    UPDATE mail_messages SET user_id = ${user?.id ?? null}
    WHERE tenant_id = ${tenantId} AND id = ${queued.id} AND ${isWanted}`;
}
