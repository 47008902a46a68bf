import { createHash } from 'node:crypto';
import {
  calculateJwkThumbprint,
  decodeProtectedHeader,
  EmbeddedJWK,
  jwtVerify,
  type JWK,
} from 'jose';
import { isAbsentOr, isText, isTime } from './json.ts';
import { publicJwkOf } from './jwk.ts';

export const DPOP_ALGORITHMS = ['ES256', 'ES384', 'ES512', 'PS256', 'RS256', 'EdDSA', 'Ed25519'];

/** How far a proof's iat may lie behind and ahead of our clock. */
export const PROOF_AGE_SECONDS = 60;
export const PROOF_LEAD_SECONDS = 10;

const MAX_PROOF_LENGTH = 8192;
const MAX_JTI_LENGTH = 256;

/** The message is safe to show to the client. */
export class InvalidProofError extends Error {
  override readonly name = 'InvalidProofError';
}

export interface ProofContext {
  method: string;
  /** The URL that the request was sent to, from configuration and not from its Host header. */
  url: string;
  /** The access token that came with the proof, if one did. */
  accessToken?: string | undefined;
  /** Seconds since 1970. */
  now: number;
}

export interface Proof {
  /** The JWK thumbprint of the key, as in cnf.jkt. */
  thumbprint: string;
  jti: string;
  issuedAt: number;
  nonce: string | undefined;
}

/** RFC 9449 §4.3 compares URLs without query and fragment, after normalization. */
function target(url: unknown): string | undefined {
  if (typeof url !== 'string' || !URL.canParse(url)) return undefined;
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}

function need(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new InvalidProofError(`The DPoP proof ${problem}`);
}

function embeddedKey(proof: string): JWK | undefined {
  try {
    return publicJwkOf(decodeProtectedHeader(proof).jwk);
  } catch {
    return undefined;
  }
}

/** The checks of RFC 9449 §4.3, except for the nonce and replay, which need the caller's state. */
export async function verifyDpopProof(header: string, context: ProofContext): Promise<Proof> {
  need(!header.includes(','), 'was sent more than once');
  need(header.length <= MAX_PROOF_LENGTH, `is longer than ${MAX_PROOF_LENGTH} characters`);
  const jwk = embeddedKey(header);
  need(jwk !== undefined, 'is not a JWT with a well-formed public jwk');
  const verified = await jwtVerify(header, ({ alg }) => EmbeddedJWK({ alg, jwk }), {
    typ: 'dpop+jwt',
    algorithms: DPOP_ALGORITHMS,
    clockTolerance: PROOF_LEAD_SECONDS,
    currentDate: new Date(context.now * 1000),
  }).catch(() => undefined);
  need(verified !== undefined, 'is not a dpop+jwt signed by its public jwk');

  const { jti, iat, nbf, exp, htm, htu, ath, nonce } = verified.payload;
  need(isText(jti) && jti.length <= MAX_JTI_LENGTH, 'has no usable jti');
  need(htm === context.method, 'is for another HTTP method');
  need(target(htu) !== undefined && target(htu) === target(context.url), 'is for another URL');
  need(isTime(iat) && iat >= context.now - PROOF_AGE_SECONDS, 'is too old or has no iat');
  need(iat <= context.now + PROOF_LEAD_SECONDS, 'is dated in the future');
  need(isAbsentOr(isTime, nbf) && isAbsentOr(isTime, exp), 'has an nbf or exp that is not a time');
  need(nonce === undefined || typeof nonce === 'string', 'has a nonce that is not a string');
  if (context.accessToken !== undefined) {
    const hash = createHash('sha256').update(context.accessToken).digest('base64url');
    need(ath === hash, 'is not for this access token');
  }
  return { thumbprint: await calculateJwkThumbprint(jwk), jti, issuedAt: iat, nonce };
}
