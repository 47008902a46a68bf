import type { FactorSummary, User } from '@grantlog/accounts';
import { createCipher, digest } from '@grantlog/keys';
import { z } from 'zod';
import { decryptJson } from './decrypt-json.ts';
import type { Visit } from './visit.ts';

const COOKIE = 'remembered';
const CONTEXT = 'remembered browser v1';
// People who share a browser share one cookie, which must stay small.
const MAX_USERS = 5;

const entries = z.array(z.object({ mark: z.string(), at: z.number(), seconds: z.number() }));

/** Changes with any revocation of the user or the tenant, any change of factors, and any move. */
function markOf({ issuer }: Visit, user: User, { stamp }: FactorSummary): string {
  const { epoch, issuerEpoch } = issuer.tenant;
  return digest(JSON.stringify([user.id, epoch, issuerEpoch, user.epoch, stamp]));
}

/** None lasts longer than the user agreed to, or than the tenant allows today. */
function liveEntries({ issuer: { tenant, now }, cookies }: Visit): z.infer<typeof entries> {
  const allowed = tenant.signIn.rememberBrowserSeconds;
  const held = decryptJson(tenant.secret, CONTEXT, cookies.get(COOKIE), entries) ?? [];
  return held.filter(({ at, seconds }) => now < at + Math.min(seconds, allowed));
}

/** Whether this user chose to have this browser spared the tenant's second factor. */
export function isRemembered(visit: Visit, user: User, factors: FactorSummary): boolean {
  const own = markOf(visit, user, factors);
  return liveEntries(visit).some(({ mark }) => mark === own);
}

/** Does what the form's checkbox asks. `factors` is what the user had before their proof. */
export function rememberIfAsked(visit: Visit, user: User, factors: FactorSummary): void {
  const { tenant, now } = visit.issuer;
  const seconds = tenant.signIn.rememberBrowserSeconds;
  if (seconds === 0 || visit.parameters.get('remember') === undefined) return;
  const mark = markOf(visit, user, factors);
  const others = liveEntries(visit).filter((entry) => entry.mark !== mark);
  const kept = [{ mark, at: now, seconds }, ...others].slice(0, MAX_USERS);
  const encrypted = createCipher(tenant.secret).encrypt(CONTEXT, JSON.stringify(kept));
  visit.cookies.set(COOKIE, encrypted, seconds);
}
