import { isFirstFactor, kindOf, mergeProofs, type NewProof, type User } from '@grantlog/accounts';
import { nextStepIn } from '../browser/next-step.ts';
import { keepPendingProofs } from '../browser/pending-proofs.ts';
import type { SessionHolder } from '../browser/sessions.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { claimantOf, proofsHeldBy, settle, type Claimant } from './claimant.ts';
import type { Flow } from './flow.ts';
import { proceed } from './proceed.ts';

/** Puts a proof in the session if the tenant's policy is then met, and otherwise with the pending. */
async function keep(
  visit: Visit,
  earlier: Claimant,
  proof: NewProof,
  { formId, isStepUp }: { formId: string; isStepUp: boolean },
): Promise<void> {
  const { now } = visit.issuer;
  const { user } = earlier;
  const claimant = { ...earlier, pending: mergeProofs(earlier.pending, [{ ...proof, at: now }]) };
  const step = await nextStepIn(visit, { user, proofs: proofsHeldBy(claimant, now) });
  if (step.kind !== 'done') return keepPendingProofs(visit, user, claimant.pending);
  const renews = (isStepUp ? earlier : claimant).pending.some(isFirstFactor);
  await settle(visit, claimant, step.signIn, { formId, renews });
}

/** Like `withProof`, for a step that has a page to show first. Gives the flow to go on with. */
export async function acceptProof(
  visit: Visit,
  flow: Flow,
  user: User,
  proof: NewProof,
): Promise<Flow> {
  const progress = flow.progress?.userId === user.id ? flow.progress : undefined;
  const held = await claimantOf(visit, progress?.userId);
  const own = held?.user.id === user.id ? held : { session: undefined, pending: [] };
  await keep(visit, { ...own, user }, proof, { formId: flow.id, isStepUp: progress !== undefined });

  const { since = visit.issuer.now, proved = [] } = progress ?? {};
  const kinds = [...new Set([...proved, kindOf({ ...proof, at: since })])];
  return { ...flow, shown: undefined, progress: { userId: user.id, since, proved: kinds } };
}

/** Takes a proof that a user has just given in a flow, and answers with what comes next. */
export async function withProof(
  visit: Visit,
  flow: Flow,
  user: User,
  proof: NewProof,
): Promise<Answer> {
  return proceed(visit, await acceptProof(visit, flow, user, proof));
}

/**
 * Adds a proof from an account page to its session. After a change that revoked the user's
 * sessions, pass the changed user: the browser then gets a new session with the same proofs.
 */
export async function addProof(
  visit: Visit,
  { user, session }: SessionHolder,
  proof: NewProof,
): Promise<void> {
  const isStepUp = user.epoch <= session.epochs.user;
  await keep(visit, { user, session, pending: [] }, proof, { formId: session.hash, isStepUp });
}
