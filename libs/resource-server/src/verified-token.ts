import { Denial } from './denial.ts';
import { isJson, isText, isTime, type Json } from './json.ts';

export interface VerifiedToken {
  /** The user's id, or the client's when no user is behind the token. */
  subject: string;
  clientId: string;
  scopes: readonly string[];
  /** Seconds since 1970. */
  expiresAt: number;
  /** The thumbprint of the DPoP key that the token is bound to. */
  thumbprint: string | undefined;
  /** The JWT's claims, or the introspection response. */
  claims: Json;
}

function thumbprintOf({ cnf }: Json): string | undefined {
  if (cnf === undefined) return undefined;
  if (isJson(cnf) && isText(cnf.jkt) && Object.keys(cnf).length === 1) return cnf.jkt;
  throw new Denial('invalid_token', 'The access token is bound in a way that cannot be checked');
}

// One of another type is refused, and never taken for a missing one.
const CLAIM_TYPES = Object.entries({
  aud: (value: unknown) => [value].flat().every((one) => typeof one === 'string'),
  scope: (value: unknown) => typeof value === 'string',
  jti: isText,
  iat: isTime,
  nbf: isTime,
});

export function verifiedToken(claims: Json, audience: string): VerifiedToken {
  const { aud, sub, client_id: clientId, exp, scope } = claims;
  if (![aud].flat().includes(audience)) {
    throw new Denial('invalid_token', 'The access token is for another audience');
  }
  if (!isText(sub) || !isText(clientId) || !isTime(exp)) {
    throw new Denial('invalid_token', 'The access token lacks sub, client_id or exp');
  }
  const mistyped = CLAIM_TYPES.find(([name, fits]) => name in claims && !fits(claims[name]));
  if (mistyped) throw new Denial('invalid_token', `The access token has the wrong ${mistyped[0]}`);
  const scopes = typeof scope === 'string' ? scope.split(' ').filter(Boolean) : [];
  return {
    subject: sub,
    clientId,
    scopes,
    expiresAt: exp,
    thumbprint: thumbprintOf(claims),
    claims,
  };
}
