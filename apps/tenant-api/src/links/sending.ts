import { LINK_LIMITS } from '@grantlog/accounts';
import { LinkRefusal } from '@grantlog/directory';
import { issuerUrl } from '@grantlog/service';
import { tenantOf, type Context } from '../graphql/context.ts';
import { failure, rateLimited } from '../graphql/errors.ts';

/** The caller's tenant, with the URL that its links start with. */
export function senderOf(context: Context): { id: string; issuerUrl: string } {
  const tenant = tenantOf(context);
  return { id: tenant.id, issuerUrl: issuerUrl(context.platform.settings, tenant) };
}

/** Tells an admin why a link was not sent. */
export function explainRefusal(error: unknown): never {
  if (!(error instanceof LinkRefusal)) throw error;
  const { reason, retryAfterSeconds } = error;
  if (reason === 'unavailable') throw failure('CONFLICT', 'The tenant has no mail server');
  if (reason === 'full')
    throw rateLimited('Too much mail is waiting to be sent', retryAfterSeconds);
  if (reason !== 'too_many') throw failure('CONFLICT', 'The user or the tenant has just changed');
  const message = `One e-mail address gets at most ${LINK_LIMITS.messages} of these in an hour`;
  throw rateLimited(message, retryAfterSeconds);
}
