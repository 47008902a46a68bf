import type { Demand, Step } from '@grantlog/accounts';
import type { Grant } from '@grantlog/events';
import {
  consentTo,
  covers,
  mergePermissions,
  type AskedAccess,
  type Consent,
} from '@grantlog/grants';
import { createGrant, type Admission, type AdmissionRefusal } from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import { actorOf, type SignedInUser } from '../browser/sessions.ts';
import type { Answer } from '../browser/visit.ts';
import type { ConsentDetails } from '../views/consent-page.ts';

/** A user whose sign-in is good enough for a request, and what they can give its client. */
export type Candidate = SignedInUser & Admission;

/** A client's request for a user's consent, whether it came by redirect or from a device. */
export interface ConsentRequest extends ConsentDetails {
  loginHint?: string | undefined;
  demand: Demand;
  /** The answer, when a step is missing and its page is not to be shown. */
  answerInsteadOf(step: Step): Promise<Answer | undefined>;
  /** The answer, when the consent page is not to be shown. */
  answerUnasked(candidate: Candidate, signedInNow: boolean): Promise<Answer | undefined>;
  /** The answer for a user who can give the client nothing, when no page is to be shown. */
  turnAway(signedIn: SignedInUser, reason: AdmissionRefusal): Promise<Answer | undefined>;
  /** Whether nothing can come of it any more. */
  isFinished(): Promise<boolean>;
  /** `access` is the part of the request that this user can give. */
  allow(signedIn: SignedInUser, access: AskedAccess): Promise<Answer>;
  /** With a `reason`, it was not the user's choice. */
  deny(signedIn: SignedInUser, reason?: AdmissionRefusal): Promise<Answer>;
}

/** Says that no page was shown, with the consent that was on record then. */
export interface Unasked {
  consent: Consent | undefined;
}

async function consentEpochFor(
  issuer: Issuer,
  { client, access }: ConsentDetails,
  { session }: SignedInUser,
  unasked: Unasked | undefined,
): Promise<number> {
  const { tenant, platform } = issuer;
  const asked = consentTo(tenant, client, access, unasked ? 'implied' : 'allowed');
  const held = unasked?.consent;
  // Giving it anew would undo a withdrawal made since it was read.
  if (held?.given && covers(mergePermissions(held.allowed, held.implied), asked.permissions)) {
    return held.epoch;
  }
  const origin = issuer.origin(actorOf(session));
  return platform.directory.giveConsent(tenant.id, session.userId, asked, origin);
}

/** A grant, under a consent that the account page can withdraw. */
export async function grantUnderConsent(
  issuer: Issuer,
  details: ConsentDetails,
  signedIn: SignedInUser,
  options: { redeemBy: number; implicit?: boolean; unasked?: Unasked | undefined },
): Promise<Grant> {
  const { redeemBy, implicit, unasked } = options;
  const { client, access } = details;
  const { session, signIn } = signedIn;
  return createGrant(issuer, client, {
    ...access,
    userId: session.userId,
    userEpoch: session.epochs.user,
    consentEpoch: await consentEpochFor(issuer, details, signedIn, unasked),
    ...signIn,
    sessionId: session.id,
    redeemBy,
    implicit,
  });
}
