import type { Acr } from './proofs.ts';
import type { Situation } from './situation.ts';

export type SecondFactorMethod = 'totp' | 'passkey' | 'recovery_code';
export type EnrolMethod = 'totp' | 'passkey';

/** A passkey counts even where it cannot be used, or a password alone could replace it. */
export function hasFactor({ factors }: Situation): boolean {
  return factors.totp || factors.passkeyHosts.length > 0;
}

const passkeyHost = ({ policy, means }: Situation): string | undefined =>
  policy.passkeys ? means.passkeyHost : undefined;

/** The user's factors that reach a level here. TOTP comes first, since it needs no script. */
export function usableMethods(situation: Situation, level: Acr): SecondFactorMethod[] {
  const { totp, passkeyHosts, recoveryCodes } = situation.factors;
  const methods: SecondFactorMethod[] = [];
  if (level !== 'phr' && totp) methods.push('totp');
  if (passkeyHosts.some((host) => host === passkeyHost(situation))) methods.push('passkey');
  if (level !== 'phr' && recoveryCodes > 0 && hasFactor(situation)) methods.push('recovery_code');
  return methods;
}

/** The factors that the tenant offers, and that reach a level. */
export function offeredMethods(situation: Situation, level: Acr): EnrolMethod[] {
  const { policy, demand } = situation;
  const methods: EnrolMethod[] = [];
  if (level !== 'phr' && (policy.secondFactor !== 'off' || demand.secondFactor)) {
    methods.push('totp');
  }
  if (passkeyHost(situation) !== undefined) methods.push('passkey');
  return methods;
}
