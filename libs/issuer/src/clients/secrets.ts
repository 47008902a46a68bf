import { Throttled } from '@grantlog/grants';
import { digest, sameSecret, verifySecret } from '@grantlog/keys';
import { createRateLimiter, throttledIpOf, UnavailableError } from '@grantlog/runtime';
import type { Client } from '@grantlog/tenancy';
import { LRUCache } from 'lru-cache';
import type { Issuer } from '../issuer.ts';

// A secret that was imported has a slow hash, which takes one of its tenant's turns.
const MAX_HASHING_FOR_ONE = 4;
const GUESSES = { perSecond: 0.5, burst: 20 };

/** For a slow hash, the digest of the secret that matched it. No other can, so none is hashed. */
const proven = new LRUCache<string, string>({ max: 20_000 });
const disproven = new LRUCache<string, true>({ max: 5000 });
const hashing = new Map<string, Promise<boolean>>();
const limitGuesses = createRateLimiter();

type Asker = Pick<Issuer, 'tenant' | 'caller' | 'now' | 'nowMs'>;

const isSlow = (hash: string): boolean => hash.startsWith('$');

function hashOnce(
  { tenant, caller, nowMs }: Asker,
  hash: string,
  secret: string,
): Promise<boolean> {
  const fast = digest(secret);
  const key = `${hash} ${fast}`;
  if (disproven.has(key)) return Promise.resolve(false);
  const shared = hashing.get(key);
  if (shared) return shared;

  const wait = limitGuesses(`${hash} ${throttledIpOf(caller.ip)}`, GUESSES, nowMs);
  if (wait > 0) throw new Throttled('Too many wrong secrets for this client', wait);
  const rivals = [...hashing.keys()].filter((other) => other.startsWith(hash));
  if (rivals.length >= MAX_HASHING_FOR_ONE) {
    throw new UnavailableError('Too many client secrets are waiting to be checked');
  }
  // Other callers may come to share this check, so it goes on if this one hangs up.
  const check = verifySecret(hash, secret, { tenantId: tenant.id })
    .then((matches) => {
      if (matches) proven.set(hash, fast);
      else disproven.set(key, true);
      return matches;
    })
    .finally(() => hashing.delete(key));
  hashing.set(key, check);
  return check;
}

/** Whether any reading of the secret is one that the client has now. */
export async function hasSecret(
  asker: Asker,
  client: Pick<Client, 'secrets'>,
  readings: readonly string[],
): Promise<boolean> {
  const digests = readings.map(digest);
  const unproven: string[] = [];
  for (const { hash, expiresAt = Infinity } of client.secrets) {
    if (expiresAt <= asker.now) continue;
    const known = isSlow(hash) ? proven.get(hash) : hash;
    if (known === undefined) unproven.push(hash);
    else if (digests.some((one) => sameSecret(known, one))) return true;
  }
  for (const hash of unproven) {
    for (const secret of readings) if (await hashOnce(asker, hash, secret)) return true;
  }
  return false;
}
