import { loginKey, PASSWORD_FAILURE_WINDOW_MS, type User } from '@grantlog/accounts';
import { Throttled } from '@grantlog/grants';
import { derive } from '@grantlog/keys';
import { throttledIpOf } from '@grantlog/runtime';
import type { Platform } from '@grantlog/service';
import type { Tenant } from '@grantlog/tenancy';
import { countAttempt } from '@grantlog/token-state';
import type { Issuer } from './issuer.ts';

/** The tenant must be as of now: failures are counted under its current secret alone. */
interface Counting {
  platform: Platform;
  tenant: Pick<Tenant, 'id' | 'secret'>;
}

type Logins = Pick<User, 'email' | 'username'>;
type Throttle = Parameters<typeof countAttempt>[2];

function throttleOf({ tenant }: Counting, subject: string, limit: number): Throttle {
  const key = `f:${derive(tenant.secret, 'sign-in failures', subject)}`;
  return { key, limit, windowMs: PASSWORD_FAILURE_WINDOW_MS };
}

function loginThrottle(counting: Counting, login: string): Throttle {
  const { signInFailuresPerAccount } = counting.platform.settings;
  return throttleOf(counting, `name ${loginKey(login)}`, signInFailuresPerAccount);
}

function userThrottles(counting: Counting, { email, username }: Logins): Throttle[] {
  return [email, username].flatMap((login) => (login ? loginThrottle(counting, login) : []));
}

async function countWithIp(issuer: Issuer, own: Throttle, failures: 0 | 1): Promise<void> {
  const { tenant, caller, platform } = issuer;
  const { signInFailuresPerAddress } = platform.settings;
  const throttles = [
    own,
    throttleOf(issuer, `address ${throttledIpOf(caller.ip)}`, signInFailuresPerAddress),
  ];
  await Promise.all(
    throttles.map(async (throttle) => {
      const wait = await countAttempt(platform.state, tenant.id, throttle, failures);
      if (wait > 0) throw new Throttled('Too many failed sign-ins', wait);
    }),
  );
}

/** Counts failures by the typed name, whether or not it is an account, and by IP address. */
export function countFailures(issuer: Issuer, login: string, failures: 0 | 1): Promise<void> {
  return countWithIp(issuer, loginThrottle(issuer, login), failures);
}

/** A passkey cannot be guessed, so its count is for one IP address: no stranger can lock it. */
export function countPasskeyFailures(
  issuer: Issuer,
  credentialId: string,
  failures: 0 | 1,
): Promise<void> {
  const subject = `passkey ${throttledIpOf(issuer.caller.ip)} ${credentialId}`;
  const limit = issuer.platform.settings.signInFailuresPerAccount;
  return countWithIp(issuer, throttleOf(issuer, subject, limit), failures);
}

/** When both the e-mail address and the username will be let in again. Undefined if they are. */
export async function throttledUntil(counting: Counting, user: Logins): Promise<Date | undefined> {
  const { platform, tenant } = counting;
  const waits = await Promise.all(
    userThrottles(counting, user).map((it) => countAttempt(platform.state, tenant.id, it, 0)),
  );
  const seconds = Math.max(0, ...waits);
  return seconds > 0 ? new Date(Date.now() + seconds * 1000) : undefined;
}

/** Forgets the failures of a user's e-mail address and username, but not those of an IP address. */
export async function liftThrottle(counting: Counting, user: Logins): Promise<void> {
  const { platform, tenant } = counting;
  await Promise.all(
    userThrottles(counting, user).map(({ key }) => platform.state.resetCount(tenant.id, key)),
  );
}
