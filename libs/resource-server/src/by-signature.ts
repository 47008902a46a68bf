import {
  createRemoteJWKSet,
  decodeProtectedHeader,
  errors,
  jwtVerify,
  type JWTVerifyGetKey,
} from 'jose';
import { Denial, unavailable } from './denial.ts';
import type { IssuerClient, Json } from './issuer-client.ts';
import type { ResourceServerOptions } from './options.ts';

const ALGORITHMS = ['ES256', 'RS256', 'PS256', 'EdDSA'];
const CLOCK_TOLERANCE_SECONDS = 5;
// The first bounds how long a revoked key is trusted. The second, how often anyone can make
// us fetch the keys again by naming one that we do not know.
const KEYS_MAX_AGE_MS = 60_000;
const KEYS_COOLDOWN_MS = 1000;

function publishedKeys(client: IssuerClient): JWTVerifyGetKey {
  let keys: JWTVerifyGetKey | undefined;
  return async (header, token) => {
    const url = new URL(await client.endpoint('jwks_uri'));
    keys ??= createRemoteJWKSet(url, {
      timeoutDuration: client.timeoutMs,
      cacheMaxAge: KEYS_MAX_AGE_MS,
      cooldownDuration: KEYS_COOLDOWN_MS,
    });
    try {
      return await keys(header, token);
    } catch (error) {
      const isTokensFault =
        error instanceof errors.JWKSNoMatchingKey ||
        error instanceof errors.JWKSMultipleMatchingKeys;
      throw isTokensFault ? error : unavailable(error);
    }
  };
}

function problemOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return 'The access token has expired';
  if (error instanceof errors.JWTClaimValidationFailed) {
    return `The access token has the wrong ${error.claim}`;
  }
  return 'The access token is not a JWT that the issuer signed';
}

/** RFC 9068 §4. A secret and public keys are never both in use, so neither passes for the other. */
export function checkBySignature(
  { issuer, signingSecret, allowPlainJwtType }: ResourceServerOptions,
  client: IssuerClient,
): (token: string) => Promise<Json> {
  const secret = signingSecret === undefined ? undefined : new TextEncoder().encode(signingSecret);
  const key: JWTVerifyGetKey = secret ? () => secret : publishedKeys(client);
  const rules = {
    issuer,
    typ: 'at+jwt',
    algorithms: secret ? ['HS256'] : ALGORITHMS,
    requiredClaims: ['exp', 'iat', 'jti'],
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  // An ID token has this typ too, so only the claims tell the two apart.
  const plainRules = {
    ...rules,
    typ: 'JWT',
    requiredClaims: [...rules.requiredClaims, 'client_id'],
  };
  return async (token) => {
    try {
      const isPlain = allowPlainJwtType && decodeProtectedHeader(token).typ === 'JWT';
      return (await jwtVerify(token, key, isPlain ? plainRules : rules)).payload;
    } catch (error) {
      throw error instanceof Denial ? error : new Denial('invalid_token', problemOf(error));
    }
  };
}
