import { isIP } from 'node:net';
import type { Proof } from '@grantlog/events';
import type { SignInPolicy } from '@grantlog/tenancy';
import type { FactorSummary } from '../factors/summary.ts';
import type { User } from '../users/user.ts';
import type { Acr } from './proofs.ts';

/** How long a sign-in is recent enough to change what guards the account. */
export const RECENT_SIGN_IN_SECONDS = 600;

/** What a request asks for beyond the tenant's policy. */
export interface Demand {
  /** The client requires a second factor. */
  secondFactor?: boolean | undefined;
  /** A second factor is required of a user who has one, whatever the policy. */
  ownFactor?: boolean | undefined;
  /** In order of preference. */
  acrValues?: readonly Acr[] | undefined;
  /** Without one of `acrValues`, the sign-in fails. */
  essential?: boolean | undefined;
  /** Only proofs that are younger, or were made in this flow, count. 0 is prompt=login. */
  maxAge?: number | undefined;
  /** No page can be shown, so a level that is met is better than a preferred one. */
  silent?: boolean | undefined;
  acceptsUser?: ((userId: string) => boolean) | undefined;
}

export const RECENT_SIGN_IN: Demand = { maxAge: RECENT_SIGN_IN_SECONDS, ownFactor: true };

/** What works at this issuer. */
export interface Means {
  mail: boolean;
  /** The relying party id, where passkeys work. */
  passkeyHost: string | undefined;
}

export interface HeldProof extends Proof {
  inThisFlow?: boolean | undefined;
}

export type HeldFactors = Pick<FactorSummary, 'totp' | 'passkeyHosts' | 'recoveryCodes'>;

/** Stands in for the factors of a user when `needsFactors` says that they do not matter. */
export const NO_FACTORS: HeldFactors = { totp: false, passkeyHosts: [], recoveryCodes: 0 };

/** All that the next step depends on. */
export interface Situation {
  policy: SignInPolicy;
  demand: Demand;
  means: Means;
  /** Whom the proofs are of. */
  user: Pick<User, 'id' | 'email' | 'emailVerified'> | undefined;
  factors: HeldFactors;
  remembered: boolean;
  proofs: readonly HeldProof[];
  /** The time at which the age of a proof is judged, in seconds since 1970. */
  now: number;
}

/** Whether a user's factors can change the step. If not, they need not be loaded. */
export function needsFactors(policy: SignInPolicy, demand: Demand): boolean {
  const { secondFactor = false, ownFactor = false, acrValues = [] } = demand;
  const wantsMore = acrValues.some((acr) => acr !== 'basic');
  return policy.secondFactor !== 'off' || secondFactor || ownFactor || wantsMore;
}

/** Browsers make passkeys only for a host name, in a secure context (WebAuthn §5.1.3). */
export function passkeyHostOf(
  { passkeys }: Pick<SignInPolicy, 'passkeys'>,
  issuerUrl: string,
): string | undefined {
  if (!passkeys) return undefined;
  const { protocol, hostname } = new URL(issuerUrl);
  if (hostname.startsWith('[') || isIP(hostname) !== 0) return undefined;
  return protocol === 'https:' || /(^|\.)localhost$/.test(hostname) ? hostname : undefined;
}
