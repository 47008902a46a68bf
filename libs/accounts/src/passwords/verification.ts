import { verifyPassword, type HashTurn } from '@grantlog/keys';
import type { User } from '../users/user.ts';

/** How long a wrong password counts against a name and an IP address. */
export const PASSWORD_FAILURE_WINDOW_MS = 15 * 60_000;

interface PasswordOutcome {
  /** Why the sign-in is refused, if it is. */
  reason?: 'unknown_user' | 'wrong_password' | 'disabled';
  /** Whether the stored hash should be replaced. */
  outdated?: boolean;
}

/** An unknown name, or a user with no password, takes as long as a wrong password. */
export async function judgePassword(
  account: { user: User; passwordHash: string } | undefined,
  password: string,
  turn: HashTurn,
): Promise<PasswordOutcome> {
  const verdict = await verifyPassword(account?.passwordHash, password, turn);
  if (!account) return { reason: 'unknown_user' };
  if (verdict === 'wrong') return { reason: 'wrong_password' };
  return account.user.disabled ? { reason: 'disabled' } : { outdated: verdict === 'outdated' };
}
