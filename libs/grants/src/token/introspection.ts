import type { AccessToken } from '@grantlog/events';
import type { Client } from '@grantlog/tenancy';
import { claimsOf, tokenTypeOf } from './access-token.ts';
import type { Access } from './access.ts';
import type { RefreshRecord } from '../grant-types/contract.ts';
import { disclosureOf, subOf, type Disclosure } from './disclosure.ts';
import { signInClaims } from './sign-in-claims.ts';
import type { Claims } from './user-claims.ts';
import type { UserSource } from './user-source.ts';

/** RFC 7662 §4: a token that the caller may not see looks like one that is not active. */
export function maySee(client: Client, token: AccessToken): boolean {
  if (token.clientId === client.id) return true;
  const { resourceServer, servedResource } = client;
  return (
    resourceServer && (servedResource === undefined || token.audience.includes(servedResource))
  );
}

/** RFC 7662 §2.2. It is a courtesy, so an outage of the directory only leaves it out. */
async function usernameOf(
  users: UserSource,
  userId: string | undefined,
  scope: readonly string[],
): Promise<string | undefined> {
  const [profile, email] = [scope.includes('profile'), scope.includes('email')];
  if (userId === undefined || !(profile || email)) return undefined;
  const user = (await users.userIfAvailable(userId))?.user;
  return (profile ? user?.username : undefined) ?? (email ? user?.email : undefined);
}

/** RFC 7662 §2.2. */
export function describeAccessToken(
  issuerUrl: string,
  token: AccessToken,
  about?: Disclosure,
): Claims {
  const claims = claimsOf(issuerUrl, token, about);
  claims.active = true;
  claims.token_type = tokenTypeOf(token);
  return claims;
}

/** The same with what the token says of its users at this moment. Nothing if one is gone. */
export async function describeUserToken(
  issuerUrl: string,
  client: Client | undefined,
  users: UserSource,
  token: AccessToken,
): Promise<Claims | undefined> {
  const about = await disclosureOf(users, client, token);
  if (!about) return undefined;
  const username = await usernameOf(users, token.userId, token.scope);
  return { ...about.claims, ...describeAccessToken(issuerUrl, token, about), username };
}

/** It has no token_type and no aud, so that an API cannot take it for an access token. */
export async function describeRefreshToken(
  issuerUrl: string,
  users: UserSource,
  { grant, refreshToken: { issuedAt, expiresAt, thumbprint } }: RefreshRecord,
  { scope }: Access,
): Promise<Claims | undefined> {
  const sub = await subOf(users, grant.userId);
  if (sub === undefined) return undefined;
  return {
    active: true,
    iss: issuerUrl,
    sub,
    username: await usernameOf(users, grant.userId, scope),
    client_id: grant.clientId,
    scope: scope.join(' ') || undefined,
    iat: issuedAt,
    exp: expiresAt,
    auth_time: grant.authTime,
    ...signInClaims(grant),
    cnf: thumbprint === undefined ? undefined : { jkt: thumbprint },
  };
}
