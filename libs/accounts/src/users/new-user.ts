import { InputError, parseFields } from '@grantlog/input';
import { z } from 'zod';
import { importedHash, newPassword } from '../passwords/new-password.ts';
import { parseNewProfile, unlessBlank, type Profile } from './profile.ts';
import { importedSub } from './sub.ts';

const account = z.looseObject({
  id: importedSub.optional(),
  password: newPassword.optional(),
  passwordHash: unlessBlank(importedHash).optional(),
  disabled: z.boolean().default(false),
});

const choice = z.looseObject({ withoutPassword: z.boolean().default(false) });

/** It has a `password`, a `passwordHash` or neither. */
export interface NewUser {
  /** The sub that another server gave the user. */
  sub?: string | undefined;
  profile: Profile;
  password?: string | undefined;
  passwordHash?: string | undefined;
  disabled: boolean;
}

export function parseUserFields(input: unknown): NewUser {
  const { id, password, passwordHash, disabled, ...rest } = parseFields(account, input);
  const profile = parseNewProfile(rest);
  if (password !== undefined && passwordHash !== undefined) {
    throw new InputError('passwordHash', 'cannot be set with password');
  }
  return { sub: id, profile, password, passwordHash, disabled };
}

/** A user with no password must be asked for, so that one that was forgotten is noticed. */
export function parseNewUser(input: unknown): NewUser {
  const { withoutPassword, ...fields } = parseFields(choice, input);
  const user = parseUserFields(fields);
  const hasPassword = (user.password ?? user.passwordHash) !== undefined;
  if (hasPassword !== withoutPassword) return user;
  throw hasPassword
    ? new InputError('withoutPassword', 'cannot be set with password')
    : new InputError('password', 'is required, unless withoutPassword is set');
}
