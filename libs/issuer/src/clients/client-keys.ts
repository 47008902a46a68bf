import { Refusal, Throttled } from '@grantlog/grants';
import { publicJwksOf } from '@grantlog/resource-server/jwk';
import { createRateLimiter } from '@grantlog/runtime';
import type { Client } from '@grantlog/tenancy';
import { createLocalJWKSet, errors, compactVerify, type JSONWebKeySet } from 'jose';
import type { Issuer } from '../issuer.ts';
import { RemoteDocuments } from './remote-documents.ts';

/** No HS256: the server would have to keep the client's secret in usable form. */
export const ASSERTION_ALGORITHMS = [
  ...['RS', 'PS', 'ES'].flatMap((family) => [256, 384, 512].map((bits) => `${family}${bits}`)),
  'EdDSA',
  'Ed25519',
];

const MAX_KEYS = 20;
const FETCHES = { perSecond: 0.2, burst: 5 };

type KeySet = ReturnType<typeof createLocalJWKSet>;

const limitFetches = createRateLimiter();
const keySets = new WeakMap<JSONWebKeySet, KeySet>();
const published = new RemoteDocuments('jwks_uri', (json) => {
  const jwks = publicJwksOf(json, MAX_KEYS);
  if (jwks) return jwks;
  throw new Refusal('invalid_client', `The client's jwks_uri is no JWKS of up to ${MAX_KEYS} keys`);
});

async function verifies(jwks: JSONWebKeySet, jws: string): Promise<boolean> {
  const options = { algorithms: ASSERTION_ALGORITHMS };
  try {
    const keySet = keySets.get(jwks) ?? createLocalJWKSet(publicJwksOf(jwks) ?? { keys: [] });
    keySets.set(jwks, keySet);
    await compactVerify(jws, keySet, options);
    return true;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) return false;
    // With no kid in the header, any key of the right type may be the one.
    for await (const key of error) {
      if (await compactVerify(jws, key, options).catch(() => undefined)) return true;
    }
    return false;
  }
}

/** Whether a key of the client signed this. A new key at its jwks_uri is found at first use. */
export async function isSignedBy(issuer: Issuer, client: Client, jws: string): Promise<boolean> {
  const { jwks, jwksUri } = client;
  if (jwksUri === undefined) return jwks !== undefined && verifies(jwks, jws);
  const known = await published.known(issuer, jwksUri, client.epoch);
  if (known && (await verifies(known, jws))) return true;

  // Anyone can send a bad signature, and must not make us hammer the client's host.
  const wait = limitFetches(`${issuer.tenant.id} ${jwksUri}`, FETCHES, issuer.nowMs);
  if (wait === 0) return verifies(await published.fetch(issuer, jwksUri, client.epoch), jws);
  if (known) return false;
  throw new Throttled("The client's jwks_uri has failed too often", wait);
}
