import { RECENT_SIGN_IN } from '@grantlog/accounts';
import { signedInUser, type SignedInUser } from '../browser/sessions.ts';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { startFlow } from './flow.ts';
import { proceed } from './proceed.ts';

/** A page that answers GET, under the issuer. It may have a query. */
type AccountPath = `/account${string}`;

/** For a browser that `signedInUser` does not know: the step that is due, and then `path`. */
export function signInToAccount(visit: Visit, path?: AccountPath): Promise<Answer> {
  return proceed(visit, startFlow(visit, { kind: 'account', path }));
}

/**
 * The user, if they signed in within the last minutes, with their second factor if they have one.
 * Otherwise the request ends with what is missing, which leads back to `path`.
 */
export async function requireRecentSignIn(visit: Visit, path: AccountPath): Promise<SignedInUser> {
  const signedIn = await signedInUser(visit, RECENT_SIGN_IN);
  if (signedIn) return signedIn;
  const flow = startFlow(visit, { kind: 'account', path, recent: true });
  throw new EarlyAnswer(await proceed(visit, flow));
}
