import type { AccessToken, Grant, RefreshToken, Spend } from '@grantlog/events';
import { digest, randomSecret } from '@grantlog/keys';
import { tokenPolicy, type Client, type GrantType } from '@grantlog/tenancy';
import { mintAccessToken, sourceOf, type TokenResponse } from './access-token.ts';
import { accessForRequest } from './grant-access.ts';
import type { Decision, Ledger, TokenRequest } from '../grant-types/contract.ts';
import { Refusal } from '../refusal.ts';
import { mintIdToken } from './id-token.ts';
import { claimsWithin, userClaims } from './user-claims.ts';

/** The user's claims for an ID token. The user is loaded only if there are any (Core §5.5). */
async function idTokenClaims(
  ledger: Ledger,
  client: Client,
  grant: Grant,
): Promise<Record<string, unknown> | undefined> {
  const names = claimsWithin(client, grant.claims?.idToken);
  if (names.length === 0) return undefined;
  const user = await ledger.user(grant.userId);
  if (!user || user.disabled) throw new Refusal('invalid_grant', 'The grant was revoked');
  return userClaims(user, [], names);
}

/** An access token under a grant, with an ID token when its scope has openid. */
export async function mintUnder(
  { issuer, client, parameters, thumbprint }: TokenRequest,
  ledger: Ledger,
  grant: Grant,
  { scope, nonce }: { scope?: string[] | undefined; nonce?: string | undefined },
): Promise<{ accessToken: AccessToken; response: TokenResponse }> {
  const access = accessForRequest(issuer.tenant, client, grant, { parameters, asked: scope });
  const binding = { source: sourceOf(grant), thumbprint };
  const minted = await mintAccessToken(issuer, client, access, binding);
  if (access.scope.includes('openid')) {
    const accessToken = minted.response.access_token;
    const claims = await idTokenClaims(ledger, client, grant);
    minted.response.id_token = await mintIdToken(issuer, client, grant, {
      accessToken,
      nonce,
      claims,
    });
  }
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
  const { accessToken, response } = await mintUnder(request, ledger, grant, { nonce });
  let refreshToken: RefreshToken | undefined;
  if (request.client.grantTypes.includes('refresh_token')) {
    response.refresh_token = randomSecret('refreshToken');
    refreshToken = refreshTokenRecord(request, grant, digest(response.refresh_token));
  }
  const data = { grantType, accessToken, refreshToken, grant, spend };
  return { draft: { type: 'grantlog.token.issued.v1', data }, result: response };
}
