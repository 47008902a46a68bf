import { decodeProtectedHeader, errors, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { Denial } from './denial.ts';
import type { IssuerClient } from './issuer-client.ts';
import type { Json } from './json.ts';
import type { ResourceServerOptions } from './options.ts';
import { publishedKeys } from './published-keys.ts';

const ALGORITHMS = ['ES256', 'RS256', 'PS256', 'EdDSA'];
const CLOCK_TOLERANCE_SECONDS = 5;

function problemOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return 'The access token has expired';
  if (error instanceof errors.JWTClaimValidationFailed) {
    return `The access token has the wrong ${error.claim}`;
  }
  return 'The access token is not a JWT that the issuer signed';
}

/** RFC 9068 §4. A secret and public keys are never both in use, so neither passes for the other. */
export function checkBySignature(
  { issuer, signingSecret, allowPlainJwtType, keysGraceSeconds = 3600 }: ResourceServerOptions,
  client: IssuerClient,
): (token: string) => Promise<Json> {
  const secret = signingSecret === undefined ? undefined : new TextEncoder().encode(signingSecret);
  const key: JWTVerifyGetKey = secret
    ? () => secret
    : publishedKeys(client, keysGraceSeconds * 1000);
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
