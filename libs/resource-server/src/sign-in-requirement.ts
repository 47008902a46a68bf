import { Denial } from './denial.ts';
import { isJson, isTime, type Json } from './json.ts';

// From the weakest to the strongest.
const LEVELS = ['basic', 'mfa', 'phr'] as const;

/** What an API asks of the sign-in behind a token (RFC 9470). A client's own token has none. */
export interface SignInRequirement {
  /** The lowest level that will do: `basic`, then `mfa`, then `phr`. */
  acr?: (typeof LEVELS)[number] | undefined;
  /** How long ago the user may have signed in. */
  maxAgeSeconds?: number | undefined;
}

/** A misspelt name is refused too, since it would leave the API open. */
export function checkRequirement(requirement: SignInRequirement): void {
  const given: unknown = requirement;
  if (!isJson(given)) throw new TypeError('A sign-in requirement must be an object');
  const stray = Object.keys(given).find((name) => name !== 'acr' && name !== 'maxAgeSeconds');
  if (stray !== undefined) {
    throw new TypeError(`A sign-in requirement has acr and maxAgeSeconds, but no ${stray}`);
  }
  const { acr, maxAgeSeconds } = requirement;
  if (acr !== undefined && !LEVELS.includes(acr)) {
    throw new TypeError(`acr must be one of: ${LEVELS.join(', ')}`);
  }
  // Under 0, every token would be too old on arrival, and its user sent to sign in without end.
  if (maxAgeSeconds !== undefined && !(Number.isSafeInteger(maxAgeSeconds) && maxAgeSeconds > 0)) {
    throw new TypeError('maxAgeSeconds must be a whole number of 1 or more');
  }
}

/** A call can add to what the whole API requires, and never take from it. */
export function stricterOf(one: SignInRequirement, other: SignInRequirement): SignInRequirement {
  const ages = [one.maxAgeSeconds, other.maxAgeSeconds].filter((age) => age !== undefined);
  return {
    acr: LEVELS.findLast((level) => level === one.acr || level === other.acr),
    maxAgeSeconds: ages.length > 0 ? Math.min(...ages) : undefined,
  };
}

/** RFC 9470 §3. The challenge names all that is required, so that one new token is enough. */
export function assertSignIn(claims: Json, { acr, maxAgeSeconds }: SignInRequirement): void {
  const levels = acr && LEVELS.slice(LEVELS.indexOf(acr));
  const isStrong = !levels || levels.some((level) => level === claims.acr);
  const isRecent =
    maxAgeSeconds === undefined ||
    (isTime(claims.auth_time) && Math.floor(Date.now() / 1000) - claims.auth_time <= maxAgeSeconds);
  if (isStrong && isRecent) return;
  const description = `The user must sign in ${isStrong ? 'again' : 'at a higher level'}`;
  throw new Denial('insufficient_user_authentication', description, {
    parameters: { acr_values: levels?.join(' '), max_age: maxAgeSeconds?.toString() },
  });
}
