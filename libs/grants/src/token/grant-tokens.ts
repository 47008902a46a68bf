import type { Grant, RefreshToken, Spend } from '@grantlog/events';
import { digest, randomSecret } from '@grantlog/keys';
import { tokenPolicy, type GrantType } from '@grantlog/tenancy';
import type { Decision, Ledger, TokenRequest } from '../grant-types/contract.ts';
import { mintAccessToken, sourceOf, type Minted } from './access-token.ts';
import type { Access } from './access.ts';
import { checkUser, userRefusal } from './admission.ts';
import { accessForRequest, scopeAtStake } from './grant-access.ts';
import { idClaims } from './id-claims.ts';
import { draftIdToken, referToUserinfo, signIdToken } from './id-token.ts';
import { issuerAt } from './issuer-context.ts';
import type { Claims } from './user-claims.ts';
import { requireUser, type UserSource } from './user-source.ts';

/** What a token request gets of a grant, if the grant's user may still use the client. */
export async function accessOfRequest(
  { issuer: { tenant }, client, parameters }: TokenRequest,
  users: UserSource,
  grant: Grant,
  asked?: string[],
): Promise<Access> {
  const stake = { userId: grant.userId, scope: scopeAtStake(client, grant, asked) };
  const { user, reason } = await checkUser(tenant, client, users, stake);
  if (reason) throw userRefusal('invalid_grant', reason);
  return accessForRequest(tenant, client, grant, { parameters, asked, user });
}

type Occasion =
  | { isRefresh: true; scope: string[] | undefined; nonce?: undefined }
  | { isRefresh: false; scope?: undefined; nonce: string | undefined };

/** An access token under a grant, with an ID token when its scope has openid. */
export async function mintUnder(
  request: TokenRequest,
  users: UserSource,
  grant: Grant,
  { isRefresh, scope, nonce }: Occasion,
): Promise<Minted> {
  const { client, thumbprint } = request;
  // OpenID Connect Core §12.2: a refresh keeps the iss of the sign-in, whichever URL is called.
  const issuer = issuerAt(request.issuer, grant.domain);
  const access = await accessOfRequest(request, users, grant, scope);
  const binding = { source: sourceOf(grant), thumbprint };
  const minted = await mintAccessToken(issuer, client, users, access, binding);
  if (!access.scope.includes('openid')) return minted;

  const wanted = idClaims(issuer.tenant, client, grant, access);
  let claims: Claims | undefined;
  if (wanted.needsUser) {
    const { userId } = grant;
    const holder = await (isRefresh ? users.userIfAvailable(userId) : requireUser(users, userId));
    // A refresh need not give an ID token (Core §12.2), and one with claims missing would mislead.
    if (!holder) return minted;
    claims = wanted.of(holder);
  }
  const accessToken = minted.response.access_token;
  const draft = draftIdToken(issuer, client, grant, { accessToken, nonce, claims });
  referToUserinfo(minted.accessToken, grant, draft);
  minted.response.id_token = await signIdToken(draft);
  return minted;
}

/** When a refresh token that is issued or renewed by this request expires, unless it is used. */
export function idleExpiry(
  { issuer: { tenant, now }, client }: TokenRequest,
  grant: Grant,
): number {
  return Math.min(now + tokenPolicy(tenant, client).refreshIdleSeconds, grant.expiresAt);
}

export function refreshTokenRecord(
  request: TokenRequest,
  grant: Grant,
  hash: string,
): RefreshToken {
  const { issuer, client, thumbprint } = request;
  return {
    hash,
    issuedAt: issuer.now,
    expiresAt: idleExpiry(request, grant),
    // A confidential client's token is bound by its authentication instead (RFC 9449 §5).
    thumbprint: client.type === 'public' ? thumbprint : undefined,
  };
}

/** The tokens with which a user's grant begins. */
export async function firstTokens(
  request: TokenRequest,
  ledger: Ledger,
  grantType: GrantType,
  grant: Grant,
  { spend, nonce }: { spend?: Spend; nonce?: string | undefined } = {},
): Promise<Decision> {
  const { accessToken, response } = await mintUnder(request, ledger, grant, {
    isRefresh: false,
    nonce,
  });
  let refreshToken: RefreshToken | undefined;
  if (request.client.grantTypes.includes('refresh_token')) {
    response.refresh_token = randomSecret('refreshToken');
    refreshToken = refreshTokenRecord(request, grant, digest(response.refresh_token));
  }
  const data = { grantType, accessToken, refreshToken, grant, spend };
  return { draft: { type: 'grantlog.token.issued.v1', data }, result: response };
}
