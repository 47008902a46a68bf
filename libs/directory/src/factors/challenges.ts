import type { Transaction } from '@grantlog/database';
import { digest } from '@grantlog/keys';
import type { Context } from '../context.ts';

/** A WebAuthn challenge that the caller knows to be its own. Only used ones are stored. */
export interface PasskeyChallenge {
  value: string;
  issuedAtMs: number;
  expiresAtMs: number;
}

// Replicas judge expiry by their own clocks, so a row stays well past it.
const SWEEP = `DELETE FROM used_passkey_challenges WHERE (tenant_id, hash) IN (
  SELECT tenant_id, hash FROM used_passkey_challenges
  WHERE expires_at < now() - interval '1 hour' LIMIT $1 FOR UPDATE SKIP LOCKED)`;
const SWEEP_BATCH = 5000;

/** False for one that has expired or was used. */
export async function spendChallenge(
  tx: Transaction,
  tenantId: string,
  { value, expiresAtMs }: PasskeyChallenge,
): Promise<boolean> {
  if (expiresAtMs <= Date.now()) return false;
  const { count } = await tx.usedPasskeyChallenge.createMany({
    data: { tenantId, hash: digest(value), expiresAt: new Date(expiresAtMs) },
    skipDuplicates: true,
  });
  return count === 1;
}

/** True if there may be more. */
export async function sweepChallenges({ database }: Context): Promise<boolean> {
  return (await database.pool.query(SWEEP, [SWEEP_BATCH])).rowCount === SWEEP_BATCH;
}
