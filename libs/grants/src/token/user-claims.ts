import type { User } from '@grantlog/accounts';
import type { Client } from '@grantlog/tenancy';

/** Core §5.1. These can be asked for by name. */
export const STANDARD_CLAIMS = [
  ...['name', 'given_name', 'family_name', 'middle_name', 'nickname'],
  ...['preferred_username', 'profile', 'picture', 'website', 'gender', 'birthdate'],
  ...['zoneinfo', 'locale', 'updated_at', 'email', 'email_verified', 'address'],
  ...['phone_number', 'phone_number_verified'],
];

// Core §5.4. Every other claim, a tenant's own included, comes with the profile scope.
const SCOPE_OF_CLAIM = new Map([
  ['email', 'email'],
  ['email_verified', 'email'],
  ['address', 'address'],
  ['phone_number', 'phone'],
  ['phone_number_verified', 'phone'],
]);

export function scopeOfClaim(name: string): string {
  return SCOPE_OF_CLAIM.get(name) ?? 'profile';
}

/** A client may have a claim only for as long as it may ask for the claim's scope. */
export function claimsWithin(
  { scopes }: Pick<Client, 'scopes'>,
  names: readonly string[] = [],
): string[] {
  return names.filter((name) => scopes.includes(scopeOfClaim(name)));
}

/** What this scope and these names show. A claim with no value is left out (§5.3.2). */
export function userClaims(
  user: User,
  scope: readonly string[],
  names: readonly string[] = [],
): Record<string, unknown> {
  const own = {
    name: user.name,
    preferred_username: user.username,
    updated_at: user.updatedAt,
    email: user.email,
    email_verified: user.email === undefined ? undefined : user.emailVerified,
  };
  const shown = [...Object.entries(user.claims), ...Object.entries(own)]
    .filter(([, value]) => value !== undefined && value !== null && value !== '')
    .filter(([name]) => scope.includes(scopeOfClaim(name)) || names.includes(name));
  return { ...Object.fromEntries(shown), sub: user.sub };
}
