import type { Refusal } from '@grantlog/grants';
import {
  authorizationResponse,
  errorFields,
  redirectsUnasked,
} from '@grantlog/grants/authorization';
import type { ResponseFields, ResponseTarget } from '@grantlog/grants/authorization';
import type { Client } from '@grantlog/tenancy';
import { sessionHolder } from '../browser/sessions.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { markup } from '../views/markup.ts';
import { problemPage, relayPage, returnLink } from '../views/notices.ts';
import { form, returnLabel } from '../views/parts.ts';

export function reply(visit: Visit, returnTo: ResponseTarget, fields: ResponseFields): Answer {
  const response = authorizationResponse(visit.issuer.url, returnTo, fields);
  if ('location' in response) return response;
  // A client renews silently in a frame, and this page has nothing to trick a user into.
  return { ...relayPage(visit.words, response.action, response.fields), framedBy: response.action };
}

/** The tenant chose who got an initial access token, so such a client is no open redirector. */
async function isTrustedByTenant({ issuer }: Visit, client: Client, uri: string): Promise<boolean> {
  if (redirectsUnasked(client, uri)) return true;
  const { tenant, platform } = issuer;
  return client.source === 'registration' && platform.directory.wasInvited(tenant.id, client.id);
}

async function isTrustedByUser(visit: Visit, client: Client): Promise<boolean> {
  const { tenant, platform } = visit.issuer;
  const holder = await sessionHolder(visit);
  if (!holder) return false;
  const consent = await platform.directory.loadConsent(tenant.id, holder.user.id, client.id);
  return consent?.given === true;
}

/** An error that no user chose. An untrusted redirect URI gets it only if the user clicks. */
export async function refuse(
  visit: Visit,
  client: Client,
  returnTo: ResponseTarget,
  error: Refusal,
): Promise<Answer> {
  const { issuer, words } = visit;
  if (
    (await isTrustedByTenant(visit, client, returnTo.redirectUri)) ||
    (await isTrustedByUser(visit, client))
  ) {
    return reply(visit, returnTo, errorFields(error));
  }
  const response = authorizationResponse(issuer.url, returnTo, errorFields(error));
  const label = returnLabel(words, returnTo.redirectUri);
  const more =
    'location' in response
      ? returnLink(words, response.location)
      : form(
          response.action,
          response.fields,
          markup`<button type="submit"><span>${label}</span></button>`,
        );
  return problemPage(words, 'refused', { error, more });
}
