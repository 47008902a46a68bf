import type { Grant } from '@grantlog/events';
import type { AuthorizationRequest, ResponseFields } from '@grantlog/grants/authorization';
import {
  accessUnder,
  checkUser,
  draftIdToken,
  idClaims,
  mintAccessToken,
  nothingLeft,
  referToUserinfo,
  requireUser,
  signIdToken,
  sourceOf,
  userRefusal,
  type Minted,
} from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import type { Client } from '@grantlog/tenancy';
import { actorOf, type SignedInUser } from '../browser/sessions.ts';

// Proxies commonly leave 4 KB for all the headers of a response, a redirect's URL among them.
const MAX_ID_TOKEN_IN_URL = 2048;

interface Asked {
  client: Client;
  request: AuthorizationRequest;
}

async function idTokenFor(
  issuer: Issuer,
  { client, request }: Asked,
  grant: Grant,
  {
    scope,
    code,
    minted,
  }: { scope: string[]; code: string | undefined; minted: Minted | undefined },
): Promise<string> {
  const accessToken = minted?.response.access_token;
  const isAlone = (code ?? accessToken) === undefined;
  const wanted = idClaims(issuer.tenant, client, grant, { scope, isAlone });
  const holder = wanted.needsUser ? await requireUser(issuer.users, grant.userId) : undefined;
  const isInUrl = request.returnTo.mode !== 'form_post';
  const draft = draftIdToken(issuer, client, grant, {
    accessToken,
    code,
    nonce: request.nonce,
    claims: holder && wanted.of(holder),
    maxLength: isInUrl && !isAlone ? MAX_ID_TOKEN_IN_URL : undefined,
  });
  if (minted) referToUserinfo(minted.accessToken, grant, draft);
  return signIdToken(draft);
}

/**
 * The tokens of an implicit or a hybrid response (OpenID Connect Core §3.2.2.5, §3.3.2.5). There
 * is never a refresh token (RFC 6749 §4.2.2).
 */
export async function frontChannelTokens(
  issuer: Issuer,
  asked: Asked,
  { session }: SignedInUser,
  grant: Grant,
  code: string | undefined,
): Promise<ResponseFields> {
  const { tenant, users } = issuer;
  const { client } = asked;
  const { responseType } = asked.request;
  // A second click is answered from the first one's grant, and settings may have changed since.
  const { user, reason } = await checkUser(tenant, client, users, grant);
  if (reason) throw userRefusal('access_denied', reason);
  const access = accessUnder(tenant, client, grant, user);
  if (!access) throw nothingLeft();

  const minted = responseType.accessToken
    ? await mintAccessToken(issuer, client, users, access, { source: sourceOf(grant) })
    : undefined;
  const id_token = responseType.idToken
    ? await idTokenFor(issuer, asked, grant, { scope: access.scope, code, minted })
    : undefined;
  if (!minted) return { id_token };

  const data = { grantType: 'implicit', accessToken: minted.accessToken, grant };
  await issuer.record({ type: 'grantlog.token.issued.v1', data }, actorOf(session));
  const { access_token, token_type, expires_in, scope } = minted.response;
  return { access_token, token_type, expires_in: `${expires_in}`, scope, id_token };
}
