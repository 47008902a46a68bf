import type { User } from '@grantlog/accounts';
import { proof, type Proof } from '@grantlog/events';
import { createCipher } from '@grantlog/keys';
import { z } from 'zod';
import { decryptJson } from './decrypt-json.ts';
import type { Visit } from './visit.ts';

const PENDING_SECONDS = 600;
const COOKIE = 'proofs';
const CONTEXT = 'pending proofs v1';

const pendingProofs = z.object({
  userId: z.string(),
  epochs: z.object({ tenant: z.number(), user: z.number() }),
  proofs: z.array(proof),
});
type PendingProofs = z.infer<typeof pendingProofs>;

/** Keeps proofs that are too few for a session. No release takes this cookie for one. */
export function keepPendingProofs({ issuer, cookies }: Visit, user: User, proofs: Proof[]): void {
  const { secret, epoch } = issuer.tenant;
  const epochs = { tenant: epoch, user: user.epoch };
  const pending: PendingProofs = { userId: user.id, epochs, proofs };
  const encrypted = createCipher(secret).encrypt(CONTEXT, JSON.stringify(pending));
  cookies.set(COOKIE, encrypted, PENDING_SECONDS);
}

/** The proofs of this user that the browser holds, unless they have expired or been revoked. */
export async function readPendingProofs(
  { issuer, cookies }: Visit,
  userId: string,
): Promise<{ user: User; pending: Proof[] } | undefined> {
  const { tenant, platform, now } = issuer;
  const held = decryptJson(tenant.secret, CONTEXT, cookies.get(COOKIE), pendingProofs);
  if (held?.userId !== userId || held.epochs.tenant < tenant.epoch) return undefined;
  const pending = held.proofs.filter(({ at }) => now < at + PENDING_SECONDS);
  if (pending.length === 0) return undefined;
  const user = await platform.directory.loadUser(tenant.id, userId);
  return user && !user.disabled && user.epoch <= held.epochs.user ? { user, pending } : undefined;
}

export function dropPendingProofs({ cookies }: Visit): void {
  cookies.clear(COOKIE);
}
