import type { MailProof } from '@grantlog/accounts';
import type { ClaimedMail, MailOutcome } from '@grantlog/directory';
import { MAIL_LEASE_SECONDS } from '@grantlog/directory';
import { MailError, sendMail, writeMail } from '@grantlog/mail';
import type { Platform } from '@grantlog/service';
import { withJitter } from '../delivery/dispatcher.ts';
import { operatorServer, tenantServer } from './servers.ts';

const TIMEOUT_MS = (MAIL_LEASE_SECONDS - 10) * 1000;
// The rest of an hour's limit is kept for notices, which no visitor can cause.
const SHARE_OF_LIMIT = 0.9;

type Result = Omit<MailOutcome, 'mail'>;

async function send(platform: Platform, mail: ClaimedMail, signal: AbortSignal): Promise<Result> {
  const { directory, settings } = platform;
  const brand = await directory.loadTenantById(mail.tenantId);
  if (!brand) return { status: 'failed', tried: false };
  const { to, server, ...content } = mail.decrypt();
  const written = writeMail({ ...content, brand, causedAt: mail.createdAt, now: new Date() });
  const { link, code }: Partial<MailProof> = 'link' in content.message ? content.message : {};
  if (mail.route === 'inbox')
    return { status: 'sent', tried: true, kept: { ...written, link, code } };

  const way = server ? tenantServer(platform, server) : operatorServer(settings);
  await sendMail({
    ...way,
    from: { ...way.from, name: way.from.name ?? brand.name },
    clientName: clientNameOf(settings.publicUrl),
    ...{ id: mail.id, to, mail: written, signal },
    secrets: code ? [code] : [],
  });
  return { status: 'sent', tried: true };
}

/** RFC 5321 §4.1.3: an IP address is given as a literal. */
function clientNameOf(publicUrl: string): string {
  return new URL(publicUrl).hostname.replace(/^\[/, '[IPv6:').replace(/^[\d.]+$/, '[$&]');
}

async function sendWithinLimit(
  platform: Platform,
  mail: ClaimedMail,
  signal: AbortSignal,
): Promise<Result> {
  const { mailQueue } = platform.directory;
  const { mailPerHour } = platform.settings;
  const limit = mail.share === 'notice' ? mailPerHour : Math.ceil(mailPerHour * SHARE_OF_LIMIT);
  const retrySeconds = await mailQueue.takeAllowance(mail.tenantId, limit);
  if (retrySeconds > 0) {
    const error = `The tenant has reached its limit of ${mailPerHour} messages an hour on the operator's mail server`;
    return { status: 'pending', tried: false, error, retrySeconds };
  }
  return send(platform, mail, signal).catch(async (error: unknown) => {
    const refused = error instanceof MailError && error.permanent;
    if (!refused) await mailQueue.returnAllowance(mail.tenantId);
    throw error;
  });
}

function failure({ settings, logger }: Platform, mail: ClaimedMail, err: unknown): Result {
  const pauses = settings.mailRetrySeconds;
  const retrySeconds = withJitter(pauses[mail.tries] ?? pauses.at(-1) ?? 60);
  const { tenantId, id: mailId } = mail;
  if (!(err instanceof MailError)) {
    logger.error({ err, tenantId, mailId }, 'A message could not be prepared');
    const error = 'Grantlog could not prepare the message';
    return { status: 'pending', tried: true, error, serverFailed: true, retrySeconds };
  }
  // What the operator's server says is for the operator: it can name their account and hosts.
  const { message, reply, permanent } = err;
  if (!mail.hasOwnServer) logger.warn({ tenantId, mailId, reply }, message);
  const error = mail.hasOwnServer && reply ? `${message}: ${reply}` : message;
  // Whoever sends a test is waiting for the verdict.
  if (permanent || mail.kind === 'test') return { status: 'failed', tried: true, error };
  return { status: 'pending', tried: true, error, serverFailed: !err.aboutMessage, retrySeconds };
}

/** Tries a message once, and says what becomes of it. Never rejects. */
export async function attemptMail(
  platform: Platform,
  mail: ClaimedMail,
  stopping: AbortSignal,
): Promise<MailOutcome> {
  if (mail.expired) return { mail, status: 'expired', tried: false };
  const signal = AbortSignal.any([stopping, AbortSignal.timeout(TIMEOUT_MS)]);
  try {
    const sender = mail.route === 'operator' ? sendWithinLimit : send;
    return { mail, ...(await sender(platform, mail, signal)) };
  } catch (err) {
    if (stopping.aborted) return { mail, status: 'pending', tried: false, retrySeconds: 0 };
    return { mail, ...failure(platform, mail, err) };
  }
}
