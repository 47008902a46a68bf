import { hash } from 'node:crypto';
import { storedUserId } from '@grantlog/accounts';
import type { AccessToken, Grant } from '@grantlog/events';
import { signJwt, type Signer } from '@grantlog/keys';
import { tokenPolicy, type Client } from '@grantlog/tenancy';
import { compactVerify, decodeJwt, decodeProtectedHeader } from 'jose';
import { union } from '../permissions.ts';
import { fitClaims, payloadRoom, type Fitted } from './fitted-claims.ts';
import { isIssuerUrl, signerOf, type IssuerContext } from './issuer-context.ts';
import { signInClaims } from './sign-in-claims.ts';
import { MAX_TOKEN_LENGTH } from './token-size.ts';
import type { Claims } from './user-claims.ts';

const ID_TOKEN_TYPE = 'JWT';

/** Core §3.1.3.6: the left half of the hash that the signature uses. */
function halfHash(algorithm: string, value: string): string {
  const bytes = hash(algorithm === 'EdDSA' ? 'sha512' : 'sha256', value, 'buffer');
  return bytes.toString('base64url', 0, bytes.length / 2);
}

/** What an ID token is issued along with. */
interface Companions {
  nonce?: string | undefined;
  accessToken?: string | undefined;
  code?: string | undefined;
  /** The user's claims that go in it (Core §5.4, §5.5), with their sub. */
  claims?: Claims | undefined;
  /** A lower limit than the usual one on its length. */
  maxLength?: number | undefined;
}

export interface IdTokenDraft extends Fitted {
  signer: Signer;
}

/** Core §2. Who signed in, when and how comes from the grant, so a refresh keeps it (§12.2). */
export function draftIdToken(
  { tenant, url, now }: IssuerContext,
  client: Client,
  grant: Grant,
  { nonce, accessToken, code, claims = {}, maxLength = MAX_TOKEN_LENGTH }: Companions,
): IdTokenDraft {
  const policy = tokenPolicy(tenant, client);
  const signer = signerOf(tenant, client, policy.idTokenAlgorithm);
  const { sub, ...others } = claims;
  const own = {
    iss: url,
    sub: typeof sub === 'string' ? sub : grant.userId,
    aud: client.id,
    iat: now,
    exp: now + policy.idTokenSeconds,
    auth_time: grant.authTime,
    ...signInClaims(grant),
    sid: grant.sessionId,
    nonce,
    at_hash: accessToken && halfHash(signer.algorithm, accessToken),
    c_hash: code && halfHash(signer.algorithm, code),
  };
  return { ...fitClaims(url, own, others, payloadRoom(signer, maxLength)), signer };
}

export function signIdToken({ signer, payload }: IdTokenDraft): Promise<string> {
  return signJwt(signer, ID_TOKEN_TYPE, payload);
}

/** Lets UserInfo give a claim that was asked for by name, and that the ID token had no room for. */
export function referToUserinfo(token: AccessToken, grant: Grant, { leftOut }: IdTokenDraft): void {
  const owed = leftOut.filter((name) => grant.claims?.idToken.includes(name));
  if (owed.length > 0) token.userinfoClaims = union(token.userinfoClaims ?? [], owed);
}

export interface IdTokenHint {
  userId: string;
  clientId: string;
  sessionId: string | undefined;
}

type Fields = Record<string, unknown>;

function unverified(token: string): { header: Fields; claims: Fields } | undefined {
  try {
    return { header: { ...decodeProtectedHeader(token) }, claims: decodeJwt(token) };
  } catch {
    return undefined;
  }
}

/** What an ID token of this tenant says. It may have expired (RP-Initiated Logout §2). */
export async function readIdTokenHint(
  issuer: IssuerContext,
  token: string,
  findClient: (id: string) => Promise<Client | undefined>,
): Promise<IdTokenHint | undefined> {
  const { tenant } = issuer;
  const jwt = unverified(token);
  if (jwt?.header.typ !== ID_TOKEN_TYPE) return undefined;
  // An access token can have this typ too. It always has client_id, and an ID token never does.
  if ('client_id' in jwt.claims) return undefined;
  const { iss, sub, aud, sid } = jwt.claims;
  if (!isIssuerUrl(issuer, iss) || typeof sub !== 'string' || typeof aud !== 'string')
    return undefined;

  // The key decides the algorithm. The token's own header is never believed.
  const published = tenant.keys.find(({ id }) => id === jwt.header.kid);
  const key = published ? { ...published.publicJwk } : (await findClient(aud))?.signingSecret;
  const algorithms = [published?.algorithm ?? 'HS256'];
  const signed = key && (await compactVerify(token, key, { algorithms }).catch(() => undefined));
  if (!signed) return undefined;
  // A client can sign anything under its own secret, so such a token proves no session.
  const sessionId = published && typeof sid === 'string' ? sid : undefined;
  return { userId: storedUserId(tenant, sub), clientId: aud, sessionId };
}
