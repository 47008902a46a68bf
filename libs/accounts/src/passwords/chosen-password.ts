import { InputError } from '@grantlog/input';
import { loginKey } from '../users/profile.ts';
import type { User } from '../users/user.ts';
import { parsePassword } from './new-password.ts';

/**
 * Why users may not choose this password for themselves (NIST SP 800-63B §5.1.1.2). One that an
 * admin sets or imports needs only `parsePassword`.
 */
export async function faultOfChosenPassword(
  password: string,
  { email, username }: Pick<User, 'email' | 'username'>,
): Promise<'length' | 'login' | 'common' | undefined> {
  try {
    parsePassword(password);
  } catch (error) {
    if (error instanceof InputError) return 'length';
    throw error;
  }
  const chosen = loginKey(password);
  const logins = [email, email?.slice(0, email.lastIndexOf('@')), username];
  if (logins.some((login) => login !== undefined && loginKey(login) === chosen)) return 'login';
  const { COMMON_PASSWORDS } = await import('./common-passwords.ts');
  return COMMON_PASSWORDS.has(chosen) ? 'common' : undefined;
}
