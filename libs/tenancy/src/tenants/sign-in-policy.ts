import { domainToASCII } from 'node:url';
import { setOf, whole } from '@grantlog/input';
import { DAY_SECONDS } from '@grantlog/runtime';
import { z } from 'zod';

/** How a tenant's users get in, and what they may do to their own accounts. */
export interface SignInPolicy {
  signUp: boolean;
  /** When not empty, only e-mail addresses at exactly these domains may sign up. In Punycode. */
  signUpDomains: readonly string[];
  passwordReset: boolean;
  /** A user with an e-mail address must prove it before signing in. */
  requireVerifiedEmail: boolean;
  passkeys: boolean;
  /** `optional` asks only the users who have a second factor. */
  secondFactor: 'off' | 'optional' | 'required';
  /** How long a browser may be spared the second factor. 0 offers no such choice. */
  rememberBrowserSeconds: number;
  /** Users may change their own name and e-mail address. */
  editProfile: boolean;
  deleteAccount: boolean;
}

const HOST_NAME = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z](?:[a-z\d-]{0,61}[a-z\d])?$/;
const MAX_HOST_NAME = 253;

/** A domain name in lower case and Punycode, or undefined for any other text. */
export function domainNameOf(text: string): string | undefined {
  // The URL parser would cut the text at these, or decode them.
  if (/[\s/\\?#%]/.test(text)) return undefined;
  const name = domainToASCII(text);
  return name.length <= MAX_HOST_NAME && HOST_NAME.test(name) ? name : undefined;
}

export const domainName = z
  .string()
  .trim()
  .refine(
    (text) => domainNameOf(text) !== undefined,
    'must be a domain name such as example.com, with no @, wildcard, scheme or port',
  )
  .overwrite((text) => domainNameOf(text) ?? text);

export const signInPolicy = z.strictObject({
  signUp: z.boolean().default(false),
  signUpDomains: setOf(domainName, 100).default([]),
  passwordReset: z.boolean().default(true),
  requireVerifiedEmail: z.boolean().default(false),
  passkeys: z.boolean().default(true),
  secondFactor: z.enum(['off', 'optional', 'required']).default('optional'),
  rememberBrowserSeconds: whole(0, 365 * DAY_SECONDS).default(0),
  editProfile: z.boolean().default(true),
  deleteAccount: z.boolean().default(false),
});

/** The policy of a tenant that has none stored: it gains no way in until it turns that way on. */
export const PASSWORD_ONLY: SignInPolicy = signInPolicy.parse({
  passwordReset: false,
  passkeys: false,
  secondFactor: 'off',
  editProfile: false,
});
