import type { Consent } from '../consent.ts';
import { covers, permissionsOf } from '../permissions.ts';
import type { Client, Tenant } from '@grantlog/tenancy';
import { isLoopbackRedirect, isPrivateUseRedirect } from './redirect-match.ts';
import type { AuthorizationRequest } from './request.ts';

/**
 * Whether any program on the device could make this request and use its answer (RFC 8252 §8.6).
 * A loopback URI that the tenant registered, port and all, counts as a web app's own URL.
 */
function canBeImpersonated(client: Client, request: AuthorizationRequest): boolean {
  if (client.type === 'confidential' && !request.responseType.accessToken) return false;
  const { redirectUri } = request.returnTo;
  if (!isLoopbackRedirect(redirectUri)) return isPrivateUseRedirect(redirectUri);
  return client.source !== 'tenant' || !client.redirectUris.includes(redirectUri);
}

/** `signedInNow` says that the user gave a first factor for this very request. */
export function needsConsent(
  { apis }: Tenant,
  client: Client,
  request: AuthorizationRequest,
  { consent, signedInNow }: { consent: Consent | undefined; signedInNow: boolean },
): boolean {
  if (request.prompt.includes('consent')) return true;
  if (!signedInNow && canBeImpersonated(client, request)) return true;
  if (client.firstParty && client.source === 'tenant') return false;
  return !covers(consent?.allowed, permissionsOf(apis, request));
}

/**
 * Whether a browser may be redirected to this URI of a client without asking the user. Anyone
 * can register a client, and would otherwise have an open redirector (RFC 9700 §4.11.2).
 */
export function redirectsUnasked(client: Client, uri: string): boolean {
  return client.source === 'tenant' || isLoopbackRedirect(uri);
}
