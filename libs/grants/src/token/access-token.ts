import type { AccessToken, Grant } from '@grantlog/events';
import { digest, randomId, randomSecret, signJwt, type Signer } from '@grantlog/keys';
import { tokenPolicy, type Client } from '@grantlog/tenancy';
import type { JWTPayload } from 'jose';
import type { Access } from './access.ts';
import { disclosureOf, namesUser, type Disclosure } from './disclosure.ts';
import { fitClaims, payloadRoom } from './fitted-claims.ts';
import { signerOf, type IssuerContext } from './issuer-context.ts';
import { apiEpochOf, apisOf } from './resources.ts';
import { signInClaims, signInRecord, type SignInRecord } from './sign-in-claims.ts';
import { assertTokenLength, MAX_TOKEN_LENGTH } from './token-size.ts';
import { formatAndLifetime } from './token-terms.ts';
import { userCutOff, type UserSource } from './user-source.ts';

/** What a token takes over from the grant, or the other token, that it comes from. */
export type Source = Pick<
  AccessToken,
  'userId' | 'grantId' | 'authTime' | 'expiresAt' | 'epochs' | 'lineage' | 'actors' | 'delegations'
> &
  SignInRecord & {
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

export function sourceOf(grant: Grant): Source {
  const { id, userId, authTime, acr, amr, expiresAt, epochs, claims } = grant;
  return { grantId: id, userId, authTime, acr, amr, expiresAt, epochs, requestedClaims: claims };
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
export function claimsOf(issuerUrl: string, token: AccessToken, about?: Disclosure): JWTPayload {
  const actors = about?.actors ?? token.actors;
  const signIn = token.userId === undefined ? undefined : signInClaims(token);
  return {
    iss: issuerUrl,
    sub: about?.sub ?? subjectOf(token),
    aud: token.audience.length === 1 ? token.audience[0] : token.audience,
    client_id: token.clientId,
    scope: token.scope.join(' ') || undefined,
    iat: token.issuedAt,
    exp: token.expiresAt,
    jti: token.id,
    auth_time: token.authTime,
    acr: signIn?.acr,
    amr: signIn?.amr,
    cnf: token.thumbprint === undefined ? undefined : { jkt: token.thumbprint },
    act: actors && actClaim(actors),
  };
}

/** RFC 9068 §2.1 wants at+jwt, which some verifiers refuse. */
const TYP = { 'at+jwt': 'at+jwt', jwt: 'JWT' } as const;

interface Binding {
  source?: Source;
  thumbprint?: string | undefined;
}

/** A token's record, which still lacks its hash, and the key that signs it unless it is opaque. */
export function draftAccessToken(
  { tenant, url, domain, now }: IssuerContext,
  client: Client,
  { scope, resources, issuerOnly }: Access,
  { source, thumbprint }: Binding,
): { accessToken: AccessToken; signer: Signer | undefined } {
  const policy = tokenPolicy(tenant, client);
  const { opaque, seconds } = formatAndLifetime(policy, apisOf(tenant, resources));
  const signer = opaque ? undefined : signerOf(tenant, client, policy.accessTokenAlgorithm);
  const named = resources.length > 0 || issuerOnly ? resources : policy.audience;
  const audience = named.length > 0 ? [...named] : [url];
  const api = apiEpochOf(tenant, audience);
  const signIn = source && signInRecord(source);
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
    acr: signIn?.acr,
    amr: signIn?.amr,
    keyId: signer?.id,
    signingEpoch: signer?.algorithm === 'HS256' ? client.signingEpoch : undefined,
    thumbprint,
    epochs: source
      ? { ...source.epochs, api }
      : { tenant: tenant.epoch, client: client.epoch, api },
    domain,
    lineage: source?.lineage,
    actors: source?.actors,
    delegations: source?.delegations,
    userinfoClaims: source?.requestedClaims?.userinfo,
  };
  return { accessToken, signer };
}

/** The claims of a JWT that names a user. Notes in the record those that had no room. */
export async function payloadWithUser(
  { url }: IssuerContext,
  client: Client,
  users: UserSource,
  { accessToken, signer }: { accessToken: AccessToken; signer: Signer },
): Promise<JWTPayload> {
  const about = await disclosureOf(users, client, accessToken);
  if (!about) throw userCutOff();
  const room = payloadRoom(signer, MAX_TOKEN_LENGTH);
  const fitted = fitClaims(url, claimsOf(url, accessToken, about), about.claims, room);
  if (fitted.leftOut.length > 0) accessToken.leftOutClaims = fitted.leftOut;
  return fitted.payload;
}

export interface Minted {
  accessToken: AccessToken;
  response: TokenResponse;
}

/** Makes a token: the record for its event, and the answer for its client. */
export async function mintAccessToken(
  issuer: IssuerContext,
  client: Client,
  users: UserSource,
  access: Access,
  binding: Binding,
): Promise<Minted> {
  const { accessToken, signer } = draftAccessToken(issuer, client, access, binding);
  let value: string;
  if (signer) {
    const payload = namesUser(accessToken)
      ? await payloadWithUser(issuer, client, users, { accessToken, signer })
      : claimsOf(issuer.url, accessToken);
    value = await signJwt(signer, TYP[client.accessTokenType], payload);
  } else {
    value = randomSecret('accessToken');
  }
  assertTokenLength(value.length);
  accessToken.hash = digest(value);
  return {
    accessToken,
    response: {
      access_token: value,
      token_type: tokenTypeOf(accessToken),
      expires_in: accessToken.expiresAt - issuer.now,
      scope: access.scope.join(' ') || undefined,
    },
  };
}
