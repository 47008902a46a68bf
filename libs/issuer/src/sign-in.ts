import { judgePassword, type User } from '@grantlog/accounts';
import { Throttled } from '@grantlog/grants';
import { hashPassword } from '@grantlog/keys';
import { UnavailableError } from '@grantlog/runtime';
import type { Issuer } from './issuer.ts';
import { countFailures } from './sign-in-throttle.ts';

/**
 * The user with this name and password, for the sign-in page and the password grant alike.
 * Throws `Throttled` after too many failures.
 */
export async function checkPassword(
  issuer: Issuer,
  credentials: { login: string; password: string; clientId?: string | undefined },
): Promise<User | undefined> {
  const { password, clientId } = credentials;
  const login = credentials.login.trim();
  const { directory } = issuer.platform;
  const report = (reason: string, userId?: string): void => {
    const data = { userId, clientId, reason };
    issuer.report({ type: 'grantlog.signin.failed.v1', data }, { type: 'anonymous' });
  };

  await countFailures(issuer, login, 0).catch((error: unknown) => {
    if (error instanceof Throttled) report('throttled');
    throw error;
  });
  const account = await directory.findAccount(issuer.tenant.id, login);
  const turn = { tenantId: issuer.tenant.id, abandoned: issuer.caller.hasHungUp };
  const { reason, outdated } = await judgePassword(account, password, turn);
  if (reason) report(reason, account?.user.id);
  // Asked again, so that guesses sent all at once get no more answers than those sent in turn.
  await countFailures(issuer, login, reason ? 1 : 0);
  if (reason || !account) return undefined;

  if (outdated) {
    const hash = await hashPassword(password, turn).catch((error: unknown) => {
      // The queue is full. The old hash will do until the next sign-in.
      if (error instanceof UnavailableError) return undefined;
      throw error;
    });
    if (hash) await directory.upgradePasswordHash(issuer.tenant.id, account, hash);
  }
  return account.user;
}
