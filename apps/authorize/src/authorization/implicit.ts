import type { Grant } from '@grantlog/events';
import type { AuthorizationRequest, ResponseFields } from '@grantlog/grants/authorization';
import {
  accessUnder,
  claimsWithin,
  mintAccessToken,
  mintIdToken,
  nothingLeft,
  sourceOf,
  userClaims,
  type Access,
} from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import type { Client } from '@grantlog/tenancy';
import { actorOf, type SignedInUser } from '../browser/sessions.ts';

/** RFC 6749 §4.2.2: there is never a refresh token. */
async function accessTokenFields(
  issuer: Issuer,
  client: Client,
  { session }: SignedInUser,
  grant: Grant,
  access: Access,
): Promise<ResponseFields> {
  const source = sourceOf(grant);
  const { accessToken, response } = await mintAccessToken(issuer, client, access, { source });
  const data = { grantType: 'implicit', accessToken, grant };
  await issuer.record({ type: 'grantlog.token.issued.v1', data }, actorOf(session));
  const { access_token, token_type, expires_in, scope } = response;
  return { access_token, token_type, expires_in: `${expires_in}`, scope };
}

/** The tokens of an implicit or a hybrid response (OpenID Connect Core §3.2.2.5, §3.3.2.5). */
export async function frontChannelTokens(
  issuer: Issuer,
  { client, request }: { client: Client; request: AuthorizationRequest },
  signedIn: SignedInUser,
  grant: Grant,
  code: string | undefined,
): Promise<ResponseFields> {
  const { responseType, nonce } = request;
  // A second click is answered from the first one's grant, and settings may have changed since.
  const access = accessUnder(issuer.tenant, client, grant);
  if (!access) throw nothingLeft();
  const fields = responseType.accessToken
    ? await accessTokenFields(issuer, client, signedIn, grant, access)
    : {};
  if (!responseType.idToken) return fields;

  const accessToken = fields.access_token;
  // With no access token to come, the claims cannot be fetched from UserInfo (Core §5.4).
  const scope = (code ?? accessToken) ? [] : access.scope;
  const claims = userClaims(signedIn.user, scope, claimsWithin(client, grant.claims?.idToken));
  const options = { accessToken, code, nonce, claims };
  return { ...fields, id_token: await mintIdToken(issuer, client, grant, options) };
}
