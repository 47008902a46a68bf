import { faultOfChosenPassword, MIN_PASSWORD_LENGTH, type User } from '@grantlog/accounts';
import type { Visit } from './browser/visit.ts';
import type { FormError } from './views/parts.ts';

/** What is wrong with the password that a user chose in a form's field, if anything. */
export async function checkNewPassword(
  { words, parameters }: Visit,
  owner: Pick<User, 'email' | 'username'>,
  field = 'password',
): Promise<FormError | undefined> {
  const fault = await faultOfChosenPassword(parameters.get(field) ?? '', owner);
  if (fault === undefined) return undefined;
  const { password } = words;
  return {
    field,
    text: fault === 'length' ? password.badLength(MIN_PASSWORD_LENGTH) : password[fault],
  };
}
