import { derive } from '@grantlog/keys';
import { z } from 'zod';

// Token state joins ids with colons, and events must not carry an e-mail address.
const PLAIN_ID = /^[\w.|~-]{1,128}$/;
const DERIVED_PREFIX = 'sub=';
const DERIVED_LENGTH = 32;
const DERIVED_ID = new RegExp(`^${DERIVED_PREFIX}[\\w-]{${DERIVED_LENGTH}}$`);

/** Whether this stored id stands for another sub, which only the user's row has. */
export function standsForSub(userId: string): boolean {
  return DERIVED_ID.test(userId);
}

/** OpenID Connect Core §2. No sub is spelt like a derived id, so one text never names two users. */
export const importedSub = z
  .string()
  .regex(/^[\x20-\x7e]{1,255}$/, 'must be 1 to 255 printable ASCII characters')
  .refine((sub) => !standsForSub(sub), 'has the form of a stored id, and cannot be a sub');

/** The id under which rows, events and token state know the user with this sub or stored id. */
export function storedUserId({ subSalt }: { subSalt: Uint8Array }, subOrId: string): string {
  if (PLAIN_ID.test(subOrId) || standsForSub(subOrId)) return subOrId;
  return DERIVED_PREFIX + derive(subSalt, 'user id', subOrId).slice(0, DERIVED_LENGTH);
}
