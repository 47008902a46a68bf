import { createPublicKey } from 'node:crypto';
import type { JSONWebKeySet, JWK } from 'jose';
import { z } from 'zod';
import { jsonObject, without } from '@grantlog/input';

const PRIVATE_MEMBERS = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'k', 'priv'];
// RFC 7518 §3.3.
const MIN_RSA_BITS = 2048;
const MAX_RSA_BITS = 8192;

function keyProblem(key: { kty: string }): string | undefined {
  if (PRIVATE_MEMBERS.some((name) => name in key))
    return 'must be a public key, with no secret part';
  try {
    const details = createPublicKey({ key, format: 'jwk' }).asymmetricKeyDetails;
    const bits = details?.modulusLength ?? MIN_RSA_BITS;
    if (bits >= MIN_RSA_BITS && bits <= MAX_RSA_BITS) return undefined;
    return `must have ${MIN_RSA_BITS} to ${MAX_RSA_BITS} bits`;
  } catch {
    return 'must be an RSA, EC or OKP public key in JWK form';
  }
}

const key = z.looseObject({ kty: z.string(), kid: z.string().optional() });

/** The public keys of a client that authenticates by private_key_jwt. */
export const clientKeys = jsonObject(16_384).pipe(
  z.object({
    keys: z
      .array(key.check(without(keyProblem)))
      .min(1)
      .max(10),
  }),
);

// RFC 7517 §4.2 to §4.4. `clientKeys` cannot ask for these, since it also reads what is stored.
const usage = z.object({
  use: z.string().nullish(),
  key_ops: z.array(z.string()).nullish(),
  alg: z.string().nullish(),
});

/** The path of a member whose type keeps its key from being used. */
export function mistypedMemberOf({ keys }: JSONWebKeySet): string | undefined {
  return z.array(usage).safeParse(keys).error?.issues[0]?.path.join('.');
}

const ALGORITHMS_BY_KEY = new Map([
  ['RSA', ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512']],
  ['P-256', ['ES256']],
  ['P-384', ['ES384']],
  ['P-521', ['ES512']],
  ['Ed25519', ['EdDSA', 'Ed25519']],
]);

/** RFC 7517 §4.2 to §4.4. */
function algorithmsOf({ kty, crv, use, alg, key_ops: operations }: JWK): string[] {
  if (typeof use === 'string' && use !== 'sig') return [];
  if (Array.isArray(operations) && !operations.includes('verify')) return [];
  const possible = ALGORITHMS_BY_KEY.get(kty === 'RSA' ? kty : (crv ?? '')) ?? [];
  return typeof alg === 'string' ? possible.filter((name) => name === alg) : possible;
}

/** The algorithms of the assertions that these keys can verify. */
export function signatureAlgorithmsOf({ keys }: JSONWebKeySet): string[] {
  return keys.flatMap(algorithmsOf);
}
