import { displayName, InputError, jsonObject, line, parseInput, patched } from '@grantlog/input';
import { z } from 'zod';
import { loginKey } from './login-key.ts';
import type { User } from './user.ts';

export { loginKey };

export type Profile = Pick<User, 'email' | 'emailVerified' | 'username' | 'name' | 'claims'>;

// What a verifier acts on, and what the user's own fields already say.
const RESERVED_CLAIMS = new Set(
  `iss sub aud exp nbf iat jti auth_time nonce acr amr azp at_hash c_hash s_hash sid cnf act may_act
   scope scp client_id active token_type events sub_jwk _claim_names _claim_sources
   email email_verified name preferred_username updated_at`.split(/\s+/),
);

export const isReservedClaim = (name: string): boolean => RESERVED_CLAIMS.has(name);

const claims = jsonObject(8192).superRefine((value, context) => {
  const name = Object.keys(value).find(isReservedClaim);
  if (name === undefined) return;
  context.addIssue({ code: 'custom', path: [name], message: 'is a claim that the server sets' });
});

/** Other servers write a blank where a user has no value. */
export function unlessBlank(text: z.ZodType<string>): z.ZodType<string | undefined> {
  return z.preprocess(
    (value) => (typeof value === 'string' && value.trim() === '' ? undefined : value),
    text.optional(),
  );
}

const email = line(254).regex(/^[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)*$/, 'must be an e-mail address');

const profile = z.strictObject({
  email: unlessBlank(email).optional(),
  emailVerified: z.boolean().default(false),
  username: unlessBlank(line(254)).optional(),
  name: unlessBlank(displayName).optional(),
  claims: claims.default({}),
});

/** What the user types to sign in: their e-mail address, or with none their username. */
export function loginOf(user: Pick<User, 'email' | 'username'>): string {
  return user.email ?? user.username ?? '';
}

export function parseNewProfile(input: unknown): Profile {
  const next = parseInput(profile, input);
  if (loginOf(next) === '')
    throw new InputError('email', 'is required, unless there is a username');
  for (const field of ['email', 'username'] as const) {
    // Normalising can make a text many times longer, and the key is indexed.
    if (loginKey(next[field] ?? '').length > 254) throw new InputError(field, 'is too long');
  }
  return next.email === undefined ? { ...next, emailVerified: false } : next;
}

/** The profile after a change. See `patched` for what absent and null fields mean. */
export function parseProfile(current: Partial<Profile>, patch: unknown): Profile {
  // It was the old e-mail address that was verified, so a new one starts unverified.
  const asked = parseNewProfile(patched({ ...current, emailVerified: false }, patch));
  const moved = loginKey(asked.email ?? '') !== loginKey(current.email ?? '');
  return moved ? asked : parseNewProfile(patched(current, patch));
}
