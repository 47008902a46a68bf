import type { Grant } from '@grantlog/events';
import type { Consent } from '@grantlog/grants';
import { consentCovers } from '@grantlog/grants/authorization';
import { createGrant } from '@grantlog/grants/token';
import type { Issuer } from '@grantlog/issuer';
import { actorOf, type SignedInUser } from '../browser/sessions.ts';
import type { Answer } from '../browser/visit.ts';
import type { ConsentDetails } from '../views/consent-page.ts';

/** A client's request for a user's consent, whether it came by redirect or from a device. */
export interface ConsentRequest extends ConsentDetails {
  loginHint?: string | undefined;
  /** Whether a session from before the flow spares its user the password. */
  accepts(signedIn: SignedInUser): boolean;
  /** The answer, when no page is to be shown. `signedIn` has a sign-in that is good enough. */
  answerUnasked(
    signedIn: SignedInUser | undefined,
    signedInNow: boolean,
  ): Promise<Answer | undefined>;
  /** Whether nothing can come of it any more. */
  isFinished(): Promise<boolean>;
  allow(signedIn: SignedInUser): Promise<Answer>;
  deny(signedIn: SignedInUser): Promise<Answer>;
}

/**
 * A grant, under a consent that the account page can withdraw. `remembered` is not given anew,
 * which would undo a withdrawal made since it was read.
 */
export async function grantUnderConsent(
  issuer: Issuer,
  { client, access }: ConsentDetails,
  { session }: SignedInUser,
  options: { redeemBy: number; implicit?: boolean; remembered?: Consent | undefined },
): Promise<Grant> {
  const { redeemBy, implicit, remembered } = options;
  const { scope, resources } = access;
  const consent =
    remembered && consentCovers(remembered, access)
      ? remembered
      : await issuer.platform.directory.giveConsent(
          issuer.tenant.id,
          session.userId,
          { clientId: client.id, scopes: scope, resources },
          issuer.origin(actorOf(session)),
        );
  return createGrant(issuer, client, {
    ...access,
    userId: session.userId,
    userEpoch: session.epochs.user,
    consentEpoch: consent.epoch,
    authTime: session.authTime,
    sessionId: session.id,
    redeemBy,
    implicit,
  });
}
