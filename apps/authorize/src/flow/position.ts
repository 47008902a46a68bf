import { kindOf, RECENT_SIGN_IN, type Demand, type HeldProof, type Step } from '@grantlog/accounts';
import { authorizationConsentRequest } from '../authorization/consent-request.ts';
import { nextStepIn } from '../browser/next-step.ts';
import type { Visit } from '../browser/visit.ts';
import { deviceConsentRequest } from '../device/consent-request.ts';
import { claimantOf, proofsHeldBy, type Claimant } from './claimant.ts';
import type { ConsentRequest } from './consent-request.ts';
import type { Flow } from './flow.ts';

/** Where a flow stands in this browser. */
export interface Position {
  /** With its progress brought up to date. */
  flow: Flow;
  /** Absent on the way to the account pages. */
  request: ConsentRequest | undefined;
  claimant: Claimant | undefined;
  proofs: HeldProof[];
  step: Step;
}

export async function consentRequestOf(
  visit: Visit,
  flow: Flow,
): Promise<ConsentRequest | undefined> {
  const { purpose } = flow;
  if (purpose.kind === 'authorization') return authorizationConsentRequest(visit, flow, purpose);
  return purpose.kind === 'device' ? deviceConsentRequest(visit, flow, purpose) : undefined;
}

function demandOf({ purpose }: Flow, request: ConsentRequest | undefined): Demand {
  // An old session at the issuer would let anyone at the computer past the console's idle limit.
  if (purpose.kind === 'console') return RECENT_SIGN_IN;
  return request?.demand ?? (purpose.kind === 'account' && purpose.recent ? RECENT_SIGN_IN : {});
}

/** Another account takes over a flow only at the consent page, which names it. */
async function claimantIn(visit: Visit, { progress, shown }: Flow): Promise<Claimant | undefined> {
  const claimant = await claimantOf(visit, progress?.userId);
  return !progress || shown || claimant?.user.id === progress.userId ? claimant : undefined;
}

export async function positionOf(
  visit: Visit,
  flow: Flow,
  request: ConsentRequest | undefined,
): Promise<Position> {
  const { now } = visit.issuer;
  const demand = demandOf(flow, request);
  const claimant = await claimantIn(visit, flow);
  if (!claimant) {
    const step = await nextStepIn(visit, { user: undefined, proofs: [], demand });
    return { flow, request, claimant, proofs: [], step };
  }

  const { user } = claimant;
  const progress =
    flow.progress?.userId === user.id ? flow.progress : { userId: user.id, since: now, proved: [] };
  const proofs = proofsHeldBy(claimant, now).map((proof) => ({
    ...proof,
    inThisFlow: progress.proved.includes(kindOf(proof)),
  }));
  // The first release keeps no progress, and shows the consent page once the sign-in is young enough.
  const isVouched = !flow.progress && flow.shown?.userId === user.id;
  const step = await nextStepIn(visit, {
    user,
    proofs,
    demand: isVouched ? { ...demand, maxAge: undefined } : demand,
    judgedAt: progress.since,
  });
  const latest = isVouched && step.kind === 'done' ? flow : { ...flow, progress };
  return { flow: latest, request, claimant, proofs, step };
}
