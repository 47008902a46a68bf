import type { User } from '@grantlog/accounts';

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

/** What this scope shows of the user. A claim with no value is left out (§5.3.2). */
export function userClaims(user: User, scope: readonly string[]): Record<string, unknown> {
  const own = {
    name: user.name,
    preferred_username: user.username,
    updated_at: user.updatedAt,
    email: user.email,
    email_verified: user.email === undefined ? undefined : user.emailVerified,
  };
  const shown = [...Object.entries(user.claims), ...Object.entries(own)]
    .filter(([, value]) => value !== undefined && value !== null && value !== '')
    .filter(([name]) => scope.includes(scopeOfClaim(name)));
  return { ...Object.fromEntries(shown), sub: user.sub };
}
