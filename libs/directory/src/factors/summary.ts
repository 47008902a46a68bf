import type { FactorSummary } from '@grantlog/accounts';
import type { Context } from '../context.ts';
import { found, lookupKey } from '../rows.ts';

const OF_USER = 'tenant_id = $1 AND user_id = $2';

const SUMMARY = `
  SELECT EXISTS (SELECT FROM totp_factors WHERE ${OF_USER}) AS totp,
    array(SELECT rp_id FROM passkeys WHERE ${OF_USER} ORDER BY rp_id) AS "passkeyHosts",
    (SELECT count(*)::int FROM recovery_codes WHERE ${OF_USER}) AS "recoveryCodes",
    coalesce((SELECT stamp FROM user_factors WHERE ${OF_USER}), '') AS stamp`;

// In SQL, so that the token service can read it without loading Prisma.
export async function loadSummary(
  { database }: Context,
  tenantId: string,
  userId: string,
): Promise<FactorSummary> {
  const { rows } = await database.pool.query<FactorSummary>(SUMMARY, [tenantId, lookupKey(userId)]);
  return found(rows[0], 'user');
}
