import type { UserAccess } from '@grantlog/accounts';
import type { AccessToken } from '@grantlog/events';
import type { Client, Tenant } from '@grantlog/tenancy';
import { mayHave } from './restricted-scopes.ts';
import { accessTokenClaims, claimsFor, releasedClaims, type Claims } from './user-claims.ts';

/** A token that points to UserInfo for what it had no room for needs no openid scope to get that. */
export function opensUserinfo({ scope, leftOutClaims }: AccessToken): boolean {
  return scope.includes('openid') || leftOutClaims !== undefined;
}

/** Core §5.3.2. A client with a metadata document may have what the tenant lets register. */
export function userinfoOf(
  tenant: Tenant,
  client: Client | undefined,
  { scope, userinfoClaims = [], leftOutClaims = [] }: AccessToken,
  holder: UserAccess,
): Claims {
  const all = accessTokenClaims(holder, scope, client?.accessTokenClaims ?? []);
  const owed = Object.entries(all).filter(([name]) => leftOutClaims.includes(name));
  const may = mayHave(tenant, holder);
  const names = claimsFor(client ?? tenant.registration, scope, userinfoClaims, may);
  const released = scope.includes('openid') ? releasedClaims(holder, scope, names) : {};
  return { ...Object.fromEntries(owed), ...released, sub: holder.user.sub };
}
