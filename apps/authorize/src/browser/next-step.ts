import { needsFactors, nextStep, NO_FACTORS, passkeyHostOf } from '@grantlog/accounts';
import type { Demand, HeldProof, Step, User } from '@grantlog/accounts';
import { canSendMail } from '@grantlog/tenancy';
import { isRemembered } from './remembered.ts';
import type { Visit } from './visit.ts';

interface Question {
  user: User | undefined;
  proofs: readonly HeldProof[];
  /** Without one, only the tenant's policy is applied. */
  demand?: Demand;
  judgedAt?: number | undefined;
}

/** Loads what `nextStep` depends on in this browser, and asks it. */
export async function nextStepIn(visit: Visit, question: Question): Promise<Step> {
  const { tenant, platform, url, now } = visit.issuer;
  const { user, proofs, demand = {}, judgedAt = now } = question;
  const policy = tenant.signIn;
  const factors =
    user && needsFactors(policy, demand)
      ? await platform.directory.factors.summary(tenant.id, user.id)
      : undefined;
  return nextStep({
    policy,
    demand,
    means: { mail: canSendMail(tenant), passkeyHost: passkeyHostOf(policy, url) },
    user,
    factors: factors ?? NO_FACTORS,
    remembered: user !== undefined && factors !== undefined && isRemembered(visit, user, factors),
    proofs,
    now: judgedAt,
  });
}
