import { WRONG_CODE_WAITS_SECONDS, type FactorCode } from '@grantlog/accounts';
import { probeTokenState } from '../commit.ts';
import type { Context } from '../context.ts';
import { changeFactors, type FactorAuthor, type FactorChange } from './change.ts';
import { spendRecoveryCode } from './recovery-codes.ts';
import { spendTotpCode } from './totp.ts';

type Owner = FactorChange['owner'];

export type CodeVerdict =
  | { outcome: 'accepted' | 'wrong_code' | 'used_code' }
  | { outcome: 'throttled'; waitSeconds: number };

const COUNT_ATTEMPT = `
  INSERT INTO factor_attempts AS past (tenant_id, user_id, method, failures)
  SELECT tenant_id, id, $3, 1 FROM users WHERE tenant_id = $1 AND id = $2 FOR KEY SHARE
  ON CONFLICT (tenant_id, user_id, method) DO UPDATE
  SET failures = past.failures + 1, blocked_until = now() + interval '1 second'
    * nullif(($4::int[])[least(past.failures + 1, cardinality($4::int[]))], 0)
  WHERE past.blocked_until IS NULL OR past.blocked_until <= now()`;

const WAIT = `
  SELECT ceil(extract(epoch FROM blocked_until - now()))::int AS seconds FROM factor_attempts
  WHERE tenant_id = $1 AND user_id = $2 AND method = $3`;

export async function forgetWrongCodes({ database }: Context, owner: Owner): Promise<void> {
  await (await database.prisma()).factorAttempts.deleteMany({ where: owner });
}

async function spendCode(
  context: Context,
  owner: Owner,
  { kind, value }: FactorCode,
  author: FactorAuthor,
): Promise<'accepted' | 'wrong_code' | 'used_code'> {
  if (kind === 'totp') return spendTotpCode(context, owner, value);
  await probeTokenState(context, owner.tenantId);
  const spent = await changeFactors(context, owner.tenantId, owner.userId, author, (change) =>
    spendRecoveryCode(change, value),
  );
  return spent ? 'accepted' : 'wrong_code';
}

/**
 * An attempt counts as wrong before it is looked at, so guesses sent all at once get no more
 * answers than those sent in turn. Each kind has its own count, so that someone who guesses at
 * the app's codes does not take the recovery codes from their owner.
 */
export async function useCode(
  context: Context,
  owner: Owner,
  code: FactorCode,
  author: FactorAuthor,
): Promise<CodeVerdict> {
  const { pool } = context.database;
  const key = [owner.tenantId, owner.userId, code.kind];
  const { rowCount } = await pool.query(COUNT_ATTEMPT, [...key, WRONG_CODE_WAITS_SECONDS]);
  if (!rowCount) {
    const { rows } = await pool.query<{ seconds: number | null }>(WAIT, key);
    return { outcome: 'throttled', waitSeconds: Math.max(rows[0]?.seconds ?? 0, 1) };
  }
  const outcome = await spendCode(context, owner, code, author);
  if (outcome === 'accepted') await forgetWrongCodes(context, owner);
  return { outcome };
}
