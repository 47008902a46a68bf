import { createLocalJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { Denial, unavailable } from './denial.ts';
import { StatusError, type IssuerClient } from './issuer-client.ts';
import { publicJwksOf } from './jwk.ts';

// The first bounds how long a revoked key is trusted while the issuer answers. The second, how
// often anyone can make us fetch the keys again by naming one that we do not know.
const MAX_AGE_MS = 60_000;
const COOLDOWN_MS = 1000;

type KeySet = ReturnType<typeof createLocalJWKSet>;

/** A clock that is set back must not make a copy last longer. */
const since = (timeMs: number): number => Math.abs(Date.now() - timeMs);

async function fetchKeys(client: IssuerClient): Promise<KeySet> {
  const url = await client.endpoint('jwks_uri');
  const json = await client.fetchJson(url).catch((error: unknown) => {
    // A deleted tenant has no keys, which is an answer and not an outage.
    const cause = error instanceof Denial ? error.cause : undefined;
    if (cause instanceof StatusError && [404, 410].includes(cause.status)) return { keys: [] };
    throw error;
  });
  const jwks = publicJwksOf(json);
  if (!jwks) throw unavailable(new Error(`${url} did not answer with a JWK Set`));
  return createLocalJWKSet(jwks);
}

/** Undefined if the set has no such key. */
async function keyIn(
  keys: KeySet,
  ...wanted: Parameters<KeySet>
): Promise<Awaited<ReturnType<KeySet>> | undefined> {
  try {
    return await keys(...wanted);
  } catch (error) {
    if (error instanceof errors.JWKSNoMatchingKey) return undefined;
    throw error instanceof errors.JWKSMultipleMatchingKeys ? error : unavailable(error);
  }
}

/** The issuer's keys. While they cannot be fetched, the last ones serve for `graceMs` longer. */
export function publishedKeys(client: IssuerClient, graceMs: number): JWTVerifyGetKey {
  let held: { keys: KeySet; askedAtMs: number } | undefined;
  let latest: { endedAtMs: number; failure?: Denial } = { endedAtMs: -Infinity };
  let fetching: Promise<void> | undefined;

  async function load(): Promise<void> {
    const askedAtMs = Date.now();
    try {
      held = { keys: await fetchKeys(client), askedAtMs };
      latest = { endedAtMs: Date.now() };
    } catch (error) {
      const failure = error instanceof Denial ? error : unavailable(error);
      latest = { endedAtMs: Date.now(), failure };
    }
  }

  const refresh = (): Promise<void> => (fetching ??= load().finally(() => (fetching = undefined)));
  const isCooling = (): boolean => since(latest.endedAtMs) < COOLDOWN_MS;
  const heldWithin = (ageMs: number): KeySet | undefined =>
    held && since(held.askedAtMs) < ageMs ? held.keys : undefined;

  /** The keys that may be used without waiting for the issuer. */
  function atHand(): KeySet | undefined {
    const fresh = heldWithin(MAX_AGE_MS);
    // A failure long ago says nothing of the issuer today, which may have revoked a key since.
    if (fresh || !latest.failure || since(latest.endedAtMs) >= MAX_AGE_MS) return fresh;
    if (!isCooling()) void refresh();
    return heldWithin(MAX_AGE_MS + graceMs);
  }

  return async (header, token) => {
    const keys = atHand();
    const known = keys && (await keyIn(keys, header, token));
    if (known) return known;
    if (!keys || !isCooling()) await refresh();

    const { failure } = latest;
    const last = failure ? heldWithin(MAX_AGE_MS + graceMs) : held?.keys;
    const key = last && (await keyIn(last, header, token));
    if (key) return key;
    // Only the issuer can say that a key is not its own.
    throw failure ?? new errors.JWKSNoMatchingKey();
  };
}
