import { parseFields, secretText, without } from '@grantlog/input';
import { importedHashProblem, usualSpelling } from '@grantlog/keys';
import { z } from 'zod';

export const MIN_PASSWORD_LENGTH = 8;

/** Measured as it is hashed, so that its spelling does not decide whether it is long enough. */
export const newPassword = z
  .string()
  .overwrite(usualSpelling)
  .pipe(secretText(MIN_PASSWORD_LENGTH));

/** A password that comes from another server, already hashed. */
export const importedHash = secretText(0).pipe(
  z.string().trim().check(without(importedHashProblem)),
);

export function parsePassword(input: unknown): string {
  return parseFields(z.object({ password: newPassword }), { password: input }).password;
}
