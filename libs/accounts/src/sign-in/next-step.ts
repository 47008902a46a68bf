import { hasFactor, offeredMethods, usableMethods } from './methods.ts';
import type { EnrolMethod, SecondFactorMethod } from './methods.ts';
import { ACR_LEVELS, assuranceAt, levelOf, meets, type Acr, type Assurance } from './proofs.ts';
import { RECENT_SIGN_IN_SECONDS, type HeldProof, type Situation } from './situation.ts';

const CHECKED = Symbol('checked by nextStep');

/** A sign-in that passed every check. Only `nextStep` makes one, and sessions and grants need one. */
export interface SignIn extends Assurance {
  readonly [CHECKED]: true;
}

export type StepRefusal = 'other_user' | 'unmet_acr' | 'no_usable_factor' | 'no_mail_server';

export type Step =
  | { kind: 'identify' }
  | { kind: 'second_factor'; methods: SecondFactorMethod[] }
  | { kind: 'enrol'; methods: EnrolMethod[] }
  | { kind: 'verify_email'; methods: 'email'[] }
  | { kind: 'refuse'; reason: StepRefusal }
  /** Only the user's consent can still be missing. */
  | { kind: 'done'; signIn: SignIn };

const IDENTIFY: Step = { kind: 'identify' };
const refuse = (reason: StepRefusal): Step => ({ kind: 'refuse', reason });

/** OpenID Connect Core §3.1.2.1. */
function countedProofs({ proofs, demand, now }: Situation, seconds = Infinity): HeldProof[] {
  const maxAge = Math.min(demand.maxAge ?? Infinity, seconds);
  // Another replica's clock can put a proof in the future, and max_age=0 must still ask.
  return proofs.filter(({ at, inThisFlow }) => inThisFlow || Math.max(0, now - at) < maxAge);
}

const recentLevel = (situation: Situation): Acr | undefined =>
  levelOf(countedProofs(situation, RECENT_SIGN_IN_SECONDS));

function needsSecondFactor(situation: Situation): boolean {
  const { policy, demand, factors, remembered } = situation;
  if (demand.secondFactor || (demand.ownFactor && hasFactor(situation))) return true;
  if (remembered && policy.rememberBrowserSeconds > 0 && hasFactor(situation)) return false;
  if (policy.secondFactor !== 'optional') return policy.secondFactor === 'required';
  return factors.totp || (policy.passkeys && factors.passkeyHosts.length > 0);
}

const isOffered = (situation: Situation, level: Acr): boolean =>
  level === 'basic' || offeredMethods(situation, level).length > 0;

/** Whoever has a factor must prove one before adding another. */
const mayEnrol = (situation: Situation): boolean =>
  !hasFactor(situation) || meets(recentLevel(situation), 'mfa');

/** The first of acr_values that needs no new factor, or else the first that one would reach. */
function wantedLevel(situation: Situation, reached: Acr): Acr | undefined {
  const { acrValues = [], silent } = situation.demand;
  const isMet = (level: Acr): boolean => meets(reached, level);
  const isUsable = (level: Acr): boolean => usableMethods(situation, level).length > 0;
  const possible = acrValues.filter((level) => isMet(level) || isOffered(situation, level));
  return (
    (silent ? possible.find(isMet) : undefined) ??
    possible.find((level) => isMet(level) || isUsable(level)) ??
    (mayEnrol(situation) || isUsable('mfa') ? possible[0] : undefined)
  );
}

function emailStep({ policy, means, user }: Situation): Step | undefined {
  if (!policy.requireVerifiedEmail || !user?.email || user.emailVerified) return undefined;
  return means.mail ? { kind: 'verify_email', methods: ['email'] } : refuse('no_mail_server');
}

function stepTowards(situation: Situation, level: Acr): Step {
  const methods = usableMethods(situation, level);
  if (methods.length > 0) return { kind: 'second_factor', methods };

  const others = usableMethods(situation, 'mfa');
  if (!mayEnrol(situation) && others.length === 0) return refuse('no_usable_factor');
  // An old session, which may be a stolen one, cannot give the account a factor.
  if (!recentLevel(situation)) return IDENTIFY;
  if (!mayEnrol(situation)) return { kind: 'second_factor', methods: others };
  // Nor can someone who has yet to show that the e-mail address is theirs.
  return emailStep(situation) ?? { kind: 'enrol', methods: offeredMethods(situation, level) };
}

/** An essential acr is answered with one of its own values (Core §5.5.1.1). */
function statedLevel({ demand: { essential, acrValues } }: Situation, reached: Acr): Acr {
  const listed = ACR_LEVELS.filter((level) => essential && acrValues?.includes(level));
  return listed.findLast((level) => meets(reached, level)) ?? reached;
}

/** What a sign-in needs next. Every way of signing in asks this, after each proof. */
export function nextStep(situation: Situation): Step {
  const { user, demand } = situation;
  const proofs = countedProofs(situation);
  const reached = levelOf(proofs);
  if (!user || !reached) {
    const isPossible = demand.acrValues?.some((level) => isOffered(situation, level));
    return demand.essential && !isPossible ? refuse('unmet_acr') : IDENTIFY;
  }
  if (demand.acceptsUser?.(user.id) === false) {
    return proofs.some(({ inThisFlow }) => inThisFlow) ? refuse('other_user') : IDENTIFY;
  }

  const wanted = wantedLevel(situation, reached);
  if (demand.essential && !wanted) return refuse('unmet_acr');
  const least = needsSecondFactor(situation) ? 'mfa' : 'basic';
  const level = wanted && meets(wanted, least) ? wanted : least;
  if (!meets(reached, level)) return stepTowards(situation, level);

  const assurance = assuranceAt(proofs, statedLevel(situation, reached));
  return emailStep(situation) ?? { kind: 'done', signIn: { ...assurance, [CHECKED]: true } };
}
