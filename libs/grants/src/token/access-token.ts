import type { AccessToken, Grant } from '@grantlog/events';
import { digest, randomId, randomSecret, signJwt } from '@grantlog/keys';
import { tokenPolicy, type Client } from '@grantlog/tenancy';
import type { JWTPayload } from 'jose';
import type { Access } from './access.ts';
import { signerOf, type IssuerContext } from './issuer-context.ts';
import { apiEpochOf, apisOf } from './resources.ts';
import { assertTokenLength } from './token-size.ts';
import { formatAndLifetime } from './token-terms.ts';

/** What a token takes over from the grant, or the other token, that it comes from. */
export type Source = Pick<
  AccessToken,
  'userId' | 'grantId' | 'authTime' | 'expiresAt' | 'epochs' | 'lineage' | 'actors' | 'delegations'
> & {
  /** Only a grant has this, so an exchange passes no claim on. */
  requestedClaims?: Grant['claims'];
};

/** RFC 6749 §5.1. */
export interface TokenResponse {
  access_token: string;
  token_type: 'Bearer' | 'DPoP';
  expires_in: number;
  scope?: string | undefined;
  refresh_token?: string | undefined;
  id_token?: string | undefined;
  issued_token_type?: string | undefined;
}

export function sourceOf({ id, userId, authTime, expiresAt, epochs, claims }: Grant): Source {
  return { grantId: id, userId, authTime, expiresAt, epochs, requestedClaims: claims };
}

/** With no user, a token is about the client that first got it (RFC 9068 §2.2). */
export function subjectOf({ userId, lineage, clientId }: AccessToken): string {
  return userId ?? lineage?.[0]?.clientId ?? clientId;
}

export function tokenTypeOf({ thumbprint }: AccessToken): TokenResponse['token_type'] {
  return thumbprint === undefined ? 'Bearer' : 'DPoP';
}

/** RFC 8693 §4.1: earlier actors nest inside the current one. */
function actClaim([sub, ...earlier]: readonly string[]): object | undefined {
  return sub === undefined ? undefined : { sub, act: actClaim(earlier) };
}

/** The claims of RFC 9068 §2.2, which introspection reports as well. */
export function claimsOf(issuerUrl: string, token: AccessToken): JWTPayload {
  return {
    iss: issuerUrl,
    sub: subjectOf(token),
    aud: token.audience.length === 1 ? token.audience[0] : token.audience,
    client_id: token.clientId,
    scope: token.scope.join(' ') || undefined,
    iat: token.issuedAt,
    exp: token.expiresAt,
    jti: token.id,
    auth_time: token.authTime,
    cnf: token.thumbprint === undefined ? undefined : { jkt: token.thumbprint },
    act: token.actors && actClaim(token.actors),
  };
}

/** RFC 9068 §2.1 wants at+jwt, which some verifiers refuse. */
const TYP = { 'at+jwt': 'at+jwt', jwt: 'JWT' } as const;

/** Makes a token: the record for its event, and the answer for its client. */
export async function mintAccessToken(
  { tenant, url, now }: IssuerContext,
  client: Client,
  { scope, resources, issuerOnly }: Access,
  { source, thumbprint }: { source?: Source; thumbprint?: string | undefined },
): Promise<{ accessToken: AccessToken; response: TokenResponse }> {
  const policy = tokenPolicy(tenant, client);
  const { opaque, seconds } = formatAndLifetime(policy, apisOf(tenant, resources));
  const signer = opaque ? undefined : signerOf(tenant, client, policy.accessTokenAlgorithm);
  const named = resources.length > 0 || issuerOnly ? resources : policy.audience;
  const audience = named.length > 0 ? [...named] : [url];
  const api = apiEpochOf(tenant, audience);
  const accessToken: AccessToken = {
    hash: '',
    id: randomId(),
    format: opaque ? 'opaque' : 'jwt',
    clientId: client.id,
    userId: source?.userId,
    grantId: source?.grantId,
    scope,
    audience,
    issuedAt: now,
    expiresAt: Math.min(now + seconds, source?.expiresAt ?? Infinity),
    authTime: source?.authTime,
    keyId: signer?.id,
    signingEpoch: signer?.algorithm === 'HS256' ? client.signingEpoch : undefined,
    thumbprint,
    epochs: source
      ? { ...source.epochs, api }
      : { tenant: tenant.epoch, client: client.epoch, api },
    lineage: source?.lineage,
    actors: source?.actors,
    delegations: source?.delegations,
    userinfoClaims: source?.requestedClaims?.userinfo,
  };
  const value = signer
    ? await signJwt(signer, TYP[client.accessTokenType], claimsOf(url, accessToken))
    : randomSecret('accessToken');
  assertTokenLength(value.length);
  accessToken.hash = digest(value);
  return {
    accessToken,
    response: {
      access_token: value,
      token_type: tokenTypeOf(accessToken),
      expires_in: accessToken.expiresAt - now,
      scope: scope.join(' ') || undefined,
    },
  };
}
