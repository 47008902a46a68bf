// The library takes long to load, so import this file only with `import()`.
import { createPublicKey, type JsonWebKey } from 'node:crypto';
import type { NewPasskey, PasskeyState } from '@grantlog/accounts';
import { verifyAuthenticationResponse, verifyRegistrationResponse } from '@simplewebauthn/server';
import { decodeAttestationObject, isoCBOR } from '@simplewebauthn/server/helpers';
import { ALGORITHMS, type RelyingParty } from './relying-party.ts';
import type { Assertion, Attestation } from './response.ts';

const MAX_KEY_BYTES = 2048;

/** What the authenticator's own data says. */
export interface Flags extends PasskeyState {
  userVerified: boolean;
}

export interface Created extends Flags, Omit<NewPasskey, 'name'> {
  /** The authenticator's model, by its own word. */
  aaguid: string;
}

const bytesOf = (text: string): Uint8Array<ArrayBuffer> =>
  new Uint8Array(Buffer.from(text, 'base64url'));
const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64url');

/** The library throws for every kind of bad input, and uses no store that could be down. */
const unlessInvalid = <Value>(check: Promise<Value>): Promise<Value | undefined> =>
  check.catch(() => undefined);

/**
 * We ask for no attestation, but some authenticators send one (WebAuthn §5.1.3). The library would
 * fetch revocation lists from the URLs in its certificates, so it never sees them.
 */
function withoutStatement(attestationObject: string): string {
  const authData = decodeAttestationObject(bytesOf(attestationObject)).get('authData');
  if (!(authData instanceof Uint8Array)) throw new Error('There is no authenticator data');
  const bare = new Map<string, string | Uint8Array | Map<string, string>>([
    ['fmt', 'none'],
    ['attStmt', new Map()],
    ['authData', authData],
  ]);
  return textOf(isoCBOR.encode(bare));
}

/** RFC 9053 §7 and RFC 8230 §4. A key that can verify nothing would lock its user out. */
function isUsableKey(cose: Uint8Array<ArrayBuffer>): boolean {
  if (cose.length > MAX_KEY_BYTES) return false;
  const key = isoCBOR.decodeFirst<Map<number, unknown>>(cose);
  const part = (label: number): string => {
    const value = key.get(label);
    return value instanceof Uint8Array ? textOf(value) : '';
  };
  const [type, algorithm, curve] = [key.get(1), key.get(3), key.get(-1)];
  let jwk: JsonWebKey;
  if (type === 1 && algorithm === -8 && curve === 6) {
    jwk = { kty: 'OKP', crv: 'Ed25519', x: part(-2) };
  } else if (type === 2 && algorithm === -7 && curve === 1) {
    jwk = { kty: 'EC', crv: 'P-256', x: part(-2), y: part(-3) };
  } else if (type === 3 && algorithm === -257 && part(-2) === 'AQAB') {
    jwk = { kty: 'RSA', n: part(-1), e: part(-2) };
  } else return false;
  const details = createPublicKey({ key: jwk, format: 'jwk' }).asymmetricKeyDetails;
  return (details?.modulusLength ?? Infinity) >= 2048;
}

async function register(party: RelyingParty, sent: Attestation): Promise<Created | undefined> {
  const { id, type, challenge } = sent;
  const { clientDataJSON, transports } = sent.response;
  const attestationObject = withoutStatement(sent.response.attestationObject);
  const response = { clientDataJSON, attestationObject };
  const { registrationInfo: info } = await verifyRegistrationResponse({
    response: { id, rawId: id, type, response, clientExtensionResults: {} },
    expectedChallenge: challenge,
    expectedOrigin: party.origin,
    expectedRPID: party.id,
    requireUserVerification: false,
    // With no list, the library probes Node for post-quantum keys, which prints two warnings.
    supportedAlgorithmIDs: ALGORITHMS,
  });
  if (info?.credential.id !== id || !isUsableKey(info.credential.publicKey)) return undefined;
  return {
    credentialId: id,
    publicKey: textOf(info.credential.publicKey),
    rpId: party.id,
    transports,
    aaguid: info.aaguid,
    counter: info.credential.counter,
    userVerified: info.userVerified,
    backupEligible: info.credentialDeviceType === 'multiDevice',
    backedUp: info.credentialBackedUp,
  };
}

/** WebAuthn §7.1, apart from the challenge, which the caller has opened. */
export function verifyAttestation(
  party: RelyingParty,
  sent: Attestation,
): Promise<Created | undefined> {
  return unlessInvalid(register(party, sent));
}

/** WebAuthn §7.2, apart from the challenge, the passkey's owner and the counter. */
export async function verifyAssertion(
  party: RelyingParty,
  { id, type, challenge, response: { clientDataJSON, authenticatorData, signature } }: Assertion,
  publicKey: string,
): Promise<Flags | undefined> {
  const response = { clientDataJSON, authenticatorData, signature };
  const result = await unlessInvalid(
    verifyAuthenticationResponse({
      response: { id, rawId: id, type, response, clientExtensionResults: {} },
      expectedChallenge: challenge,
      expectedOrigin: party.origin,
      expectedRPID: party.id,
      requireUserVerification: false,
      credential: { id, publicKey: bytesOf(publicKey), counter: 0 },
    }),
  );
  if (!result?.verified) return undefined;
  const info = result.authenticationInfo;
  return {
    counter: info.newCounter,
    userVerified: info.userVerified,
    backupEligible: info.credentialDeviceType === 'multiDevice',
    backedUp: info.credentialBackedUp,
  };
}
