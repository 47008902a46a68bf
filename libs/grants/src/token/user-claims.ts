import type { User, UserAccess } from '@grantlog/accounts';
import { isTokenClaim, type Client } from '@grantlog/tenancy';
import { LIST_SCOPES } from './access.ts';
import type { MayHave } from './restricted-scopes.ts';

export type Claims = Record<string, unknown>;

/** The scopes that show something of a user. */
export const CLAIM_SCOPES = ['profile', 'email', 'address', 'phone', ...LIST_SCOPES];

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

/** The same for one user, who cannot give a claim of a restricted scope without that scope. */
export function claimsFor(
  client: Pick<Client, 'scopes'>,
  scope: readonly string[],
  names: readonly string[],
  may: MayHave,
): string[] {
  return claimsWithin(client, names).filter(
    (name) => scope.includes(scopeOfClaim(name)) || may(scopeOfClaim(name), []),
  );
}

/** What this scope and these names show. A claim with no value is left out (§5.3.2). */
function userClaims(user: User, scope: readonly string[], names: readonly string[]): Claims {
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
  return Object.fromEntries(shown);
}

/** A user's stored claim of a list's name adds its texts to the list, and gives nothing else. */
function merged(names: readonly string[], stored: unknown): readonly string[] {
  if (stored === undefined) return names;
  const texts = [stored].flat().filter((it): it is string => typeof it === 'string' && it !== '');
  return [...new Set([...names, ...texts])];
}

function listClaims({ user, groups, roles }: UserAccess, scope: readonly string[]): Claims {
  const lists: Claims = {};
  if (scope.includes('groups')) {
    lists.groups = merged(
      groups.map(({ name }) => name),
      user.claims.groups,
    );
  }
  if (scope.includes('roles')) lists.roles = merged(roles, user.claims.roles);
  return lists;
}

/** For an ID token or UserInfo. */
export function releasedClaims(
  holder: UserAccess,
  scope: readonly string[],
  names: readonly string[],
): Claims {
  const { user } = holder;
  return { ...userClaims(user, scope, names), ...listClaims(holder, scope), sub: user.sub };
}

/** For an access token or introspection. `names` are the client's `accessTokenClaims`. */
export function accessTokenClaims(
  holder: UserAccess,
  scope: readonly string[],
  names: readonly string[],
): Claims {
  const lists = listClaims(holder, scope);
  if (names.length === 0) return lists;
  const free = names.filter((name) => !isTokenClaim(name));
  return { ...userClaims(holder.user, [], free), ...lists };
}
