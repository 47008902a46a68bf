import type { Proof, Session } from '@grantlog/events';

/** The levels of a sign-in, from the lowest up. `phr` resists phishing (OpenID EAP ACR Values §2). */
export const ACR_LEVELS = ['basic', 'mfa', 'phr'] as const;
export type Acr = (typeof ACR_LEVELS)[number];

/** A proof that this release can make. A stored one with another method counts for nothing. */
export type NewProof =
  | { method: 'password' | 'email' | 'totp' | 'recovery_code' }
  | { method: 'passkey'; userVerified: boolean; synced: boolean };

/** What some proofs add up to, in the terms of an ID token. */
export interface Assurance {
  acr: Acr;
  amr: string[];
  authTime: number;
}

export const isAcr = (value: string): value is Acr => ACR_LEVELS.some((acr) => acr === value);

export function meets(reached: Acr | undefined, level: Acr): boolean {
  return reached !== undefined && ACR_LEVELS.indexOf(reached) >= ACR_LEVELS.indexOf(level);
}

const isPasskey = ({ method }: Proof): boolean => method === 'passkey';

/** A mailbox can reset the password, so the two are never counted as different factors. */
export function isFirstFactor(proof: Proof): boolean {
  if (isPasskey(proof)) return proof.userVerified === true;
  return proof.method === 'password' || proof.method === 'email';
}

function isSecondFactor(proof: Proof): boolean {
  return isPasskey(proof) || proof.method === 'totp' || proof.method === 'recovery_code';
}

/** Proofs of one kind are worth the same, so only the latest is kept. */
export function kindOf(proof: Proof): string {
  return isPasskey(proof) && proof.userVerified ? 'verified passkey' : proof.method;
}

export function mergeProofs(earlier: readonly Proof[], later: readonly Proof[]): Proof[] {
  return [...new Map([...earlier, ...later].map((proof) => [kindOf(proof), proof])).values()];
}

/** A session of the first release lists no proofs, and began with a password. */
export function proofsOf(session: Pick<Session, 'proofs' | 'authTime'>, now: number): Proof[] {
  const { proofs = [{ method: 'password', at: session.authTime }] } = session;
  return proofs.filter(({ expiresAt = Infinity }) => expiresAt > now);
}

const NEEDS: Record<Acr, ((proof: Proof) => boolean)[]> = {
  basic: [isFirstFactor],
  mfa: [isFirstFactor, isSecondFactor],
  phr: [isFirstFactor, isPasskey],
};

/** The time of the oldest proof that the level rests on, or -Infinity if one is missing. */
export function provedAt(proofs: readonly Proof[], level: Acr): number {
  const latest = NEEDS[level].map((fits) => Math.max(...proofs.filter(fits).map(({ at }) => at)));
  return Math.min(...latest);
}

export function levelOf(proofs: readonly Proof[]): Acr | undefined {
  return ACR_LEVELS.findLast((level) => provedAt(proofs, level) > -Infinity);
}

/** RFC 8176 §2, which has no value for a mailed link. */
function amrOf({ method, synced }: Proof): string[] {
  if (method === 'passkey') return [synced ? 'swk' : 'hwk', 'user'];
  if (method === 'totp' || method === 'recovery_code') return ['otp'];
  if (method === 'password') return ['pwd'];
  return method === 'email' ? ['email'] : [];
}

/** `acr` is a level that the proofs reach. */
export function assuranceAt(proofs: readonly Proof[], acr: Acr): Assurance {
  const amr = new Set(proofs.flatMap(amrOf));
  if (meets(levelOf(proofs), 'mfa')) amr.add('mfa');
  return { acr, amr: [...amr], authTime: provedAt(proofs, acr) };
}
