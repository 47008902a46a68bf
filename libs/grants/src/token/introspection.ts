import type { AccessToken } from '@grantlog/events';
import type { Client } from '@grantlog/tenancy';
import { claimsOf, tokenTypeOf } from './access-token.ts';
import type { Access } from './access.ts';
import type { RefreshRecord } from '../grant-types/contract.ts';

/** RFC 7662 §4: a token that the caller may not see looks like one that is not active. */
export function maySee(client: Client, token: AccessToken): boolean {
  if (token.clientId === client.id) return true;
  const { resourceServer, servedResource } = client;
  return (
    resourceServer && (servedResource === undefined || token.audience.includes(servedResource))
  );
}

/** RFC 7662 §2.2. */
export function describeAccessToken(issuerUrl: string, token: AccessToken): object {
  const claims = claimsOf(issuerUrl, token);
  claims.active = true;
  claims.token_type = tokenTypeOf(token);
  return claims;
}

/** It has no token_type and no aud, so that an API cannot take it for an access token. */
export function describeRefreshToken(
  issuerUrl: string,
  { grant, refreshToken: { issuedAt, expiresAt, thumbprint } }: RefreshRecord,
  { scope }: Access,
): object {
  return {
    active: true,
    iss: issuerUrl,
    sub: grant.userId,
    client_id: grant.clientId,
    scope: scope.join(' ') || undefined,
    iat: issuedAt,
    exp: expiresAt,
    auth_time: grant.authTime,
    cnf: thumbprint === undefined ? undefined : { jkt: thumbprint },
  };
}
