import { Refusal } from '@grantlog/grants';
import { digest } from '@grantlog/keys';
import { CLOCK_SLACK_SECONDS } from '@grantlog/runtime';
import { FAPI2_ALGORITHM_NAMES, isFapi2Algorithm, type Client } from '@grantlog/tenancy';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import type { Issuer } from '../issuer.ts';
import { usesOf } from '../spending.ts';
import { isSignedBy } from './client-keys.ts';
import { unusedSinceMs } from './replay.ts';

// FAPI 2.0 accepts a clock that is 10 s ahead, and refuses one that is over 60 s ahead.
const SKEW_SECONDS = 30;
const MAX_LIFETIME_SECONDS = 3600;

interface Assertion {
  jti: string;
  issuedAt: number | undefined;
  acceptedUntil: number;
}

function need(condition: boolean, problem: string, reason = 'bad_assertion'): asserts condition {
  if (!condition) throw new Refusal('invalid_client', `The client_assertion ${problem}`, reason);
}

type Fields = Record<string, unknown>;

function partsOf(jwt: string): { header: Fields; claims: Fields } {
  try {
    return { header: decodeProtectedHeader(jwt), claims: decodeJwt(jwt) };
  } catch {
    return { header: {}, claims: {} };
  }
}

/** JSON can spell a number, such as -1e400, that is read as infinite. */
const isTime = (value: unknown): value is number => Number.isFinite(value);

/** RFC 7523 §3, with the jti that Core §9 requires. */
function checkClaims({ url, now }: Issuer, client: Client, jwt: string, path: string): Assertion {
  const { header, claims } = partsOf(jwt);
  const { iss, sub, aud, exp, iat, nbf, jti } = claims;
  // RFC 7797 §7: what was signed would be the payload's text, and not these claims.
  need(header.b64 !== false, 'must have an encoded payload');
  need(iss === client.id && sub === client.id, 'must have the client_id as iss and sub');
  const ours: unknown[] = [url, `${url}/token`, url + path];
  const audiences: unknown[] = [aud].flat();
  // One that also names another server could be replayed here by that server.
  const isForUs = audiences.length > 0 && audiences.every((one) => ours.includes(one));
  if (client.profile === 'fapi2') {
    // FAPI 2.0 §5.3.2.1, §5.4.1
    need(aud === url, 'must have the issuer alone, as a string, as aud');
    need(isFapi2Algorithm(header.alg), `must be signed with ${FAPI2_ALGORITHM_NAMES}`);
  }
  need(isForUs, 'must have the issuer, and no other party, as aud');
  need(isTime(exp) && exp + SKEW_SECONDS > now, 'has expired or has no exp');
  need(exp <= now + MAX_LIFETIME_SECONDS + SKEW_SECONDS, 'must expire within an hour');
  const isDue = (time: unknown): time is number | undefined =>
    time === undefined || (isTime(time) && time <= now + SKEW_SECONDS);
  need(isDue(iat) && isDue(nbf), 'is dated in the future, or has an iat or nbf that is not a time');
  need(typeof jti === 'string' && jti !== '', 'has no jti');
  return { jti, issuedAt: iat, acceptedUntil: Math.ceil(exp) + SKEW_SECONDS };
}

/**
 * A use is remembered in token state, which may be lost. Most assertions show by their iat that
 * they were not used before a loss. The use of one that cannot show it goes into the log.
 */
async function spend(issuer: Issuer, clientId: string, assertion: Assertion): Promise<void> {
  const { jti, issuedAt = Infinity, acceptedUntil: expiresAt } = assertion;
  const hash = digest(JSON.stringify(['assertion', clientId, jti]));
  const sinceMs = await unusedSinceMs(issuer, hash, expiresAt - issuer.now + CLOCK_SLACK_SECONDS);
  const isUnused = sinceMs !== undefined && (await usesOf(issuer, hash)).length === 0;
  need(isUnused, 'was used before', 'replayed_assertion');

  if (issuedAt * 1000 < sinceMs) {
    // A client whose iat is far off would only sign the same again.
    need(issuedAt >= issuer.now - MAX_LIFETIME_SECONDS, 'has an iat of over an hour ago');
    const description =
      "The client_assertion was signed before the server's replay records begin. Sign a new one";
    throw new Refusal('temporarily_unavailable', description);
  }
  if (issuedAt * 1000 > issuer.nowMs) {
    const data = { clientId, spend: { hash, firstSpentAtMs: issuer.nowMs, expiresAt } };
    const actor = { type: 'client', id: clientId } as const;
    await issuer.record({ type: 'grantlog.assertion.spent.v1', data }, actor);
  }
}

/** private_key_jwt, for a request to this path under the issuer. Throws invalid_client. */
export async function checkAssertion(
  issuer: Issuer,
  client: Client,
  jwt: string,
  path: string,
): Promise<void> {
  need(await isSignedBy(issuer, client, jwt), 'is not signed by a key of the client');
  await spend(issuer, client.id, checkClaims(issuer, client, jwt, path));
}
