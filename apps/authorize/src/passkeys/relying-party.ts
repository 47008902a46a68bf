import { passkeyHostOf } from '@grantlog/accounts';
import type { Visit } from '../browser/visit.ts';

export interface RelyingParty {
  id: string;
  origin: string;
}

/** EdDSA, ES256 and RS256, by their COSE numbers. */
export const ALGORITHMS = [-8, -7, -257];

/** Undefined where the tenant has turned passkeys off, or browsers refuse them. */
export function relyingPartyOf({ issuer }: Visit): RelyingParty | undefined {
  const id = passkeyHostOf(issuer.tenant.signIn, issuer.url);
  return id === undefined ? undefined : { id, origin: new URL(issuer.url).origin };
}
