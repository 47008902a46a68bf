import { isFirstFactor, mergeProofs, proofsOf, type SignIn, type User } from '@grantlog/accounts';
import type { Proof, Session } from '@grantlog/events';
import { readPendingProofs } from '../browser/pending-proofs.ts';
import { sessionHolder, startSession, stepUpSession } from '../browser/sessions.ts';
import type { SignedInUser } from '../browser/sessions.ts';
import type { Visit } from '../browser/visit.ts';

/** The user whom a browser is signing in as, and where it holds their proofs. */
export interface Claimant {
  user: User;
  session: Session | undefined;
  /** Proofs that are in no session yet. */
  pending: Proof[];
}

/** Pending proofs count only for a flow that names their user, so a new one starts afresh. */
export async function claimantOf(
  visit: Visit,
  userId: string | undefined,
): Promise<Claimant | undefined> {
  const holder = await sessionHolder(visit);
  const halfway = userId === undefined ? undefined : await readPendingProofs(visit, userId);
  if (!halfway) return holder && { ...holder, pending: [] };
  return { ...halfway, session: holder?.user.id === userId ? holder?.session : undefined };
}

export function proofsHeldBy({ session, pending }: Claimant, now: number): Proof[] {
  return mergeProofs(session ? proofsOf(session, now) : [], pending);
}

/** Moves the pending proofs into a session. Only a new first factor gives that a new life. */
export async function settle(
  visit: Visit,
  claimant: Claimant,
  signIn: SignIn,
  { formId, renews = claimant.pending.some(isFirstFactor) }: { formId: string; renews?: boolean },
): Promise<SignedInUser> {
  const { user, session, pending } = claimant;
  const { now } = visit.issuer;
  if (session && pending.length === 0) return { user, session, signIn };
  if (session && !renews) {
    return stepUpSession(visit, { user, session, signIn }, proofsHeldBy(claimant, now));
  }
  // Or a stolen session and the password would keep a second factor alive for ever.
  const carried = session
    ? proofsOf(session, now).map((it) => ({ ...it, expiresAt: it.expiresAt ?? session.expiresAt }))
    : [];
  return startSession(visit, { user, signIn }, mergeProofs(carried, pending), formId);
}
