import type { SignInPolicy } from '@grantlog/tenancy';

type Held = { kind: 'totp' } | { kind: 'passkey'; rpId: string };

interface Removal {
  secondFactor: SignInPolicy['secondFactor'];
  /** The relying party id, where passkeys work. */
  passkeyHost: string | undefined;
  hasPassword: boolean;
  factor: Held;
  others: readonly Held[];
}

/** Why a user may not remove one of their own factors, if they may not. */
export function removalObstacle(removal: Removal): 'lastWayIn' | 'required' | undefined {
  const { secondFactor, passkeyHost, hasPassword, factor, others } = removal;
  const signsIn = (held: Held): boolean => held.kind === 'passkey' && held.rpId === passkeyHost;
  const works = (held: Held): boolean => held.kind === 'totp' || signsIn(held);
  if (!hasPassword && signsIn(factor) && !others.some(signsIn)) return 'lastWayIn';
  const isLast = others.length === 0 || (works(factor) && !others.some(works));
  return secondFactor === 'required' && isLast ? 'required' : undefined;
}
