import { standsForSub, type UserAccess } from '@grantlog/accounts';
import type { Grant } from '@grantlog/events';
import type { Client, Tenant } from '@grantlog/tenancy';
import { mayHave } from './restricted-scopes.ts';
import { CLAIM_SCOPES, claimsFor, claimsWithin, releasedClaims } from './user-claims.ts';
import type { Claims } from './user-claims.ts';

/** What an ID token is to say of its user. */
export interface IdClaims {
  needsUser: boolean;
  of(holder: UserAccess): Claims;
}

/** `isAlone` says that no access token is to come, and so no UserInfo either (Core §5.4). */
export function idClaims(
  tenant: Tenant,
  client: Client,
  grant: Grant,
  { scope, isAlone = false }: { scope: readonly string[]; isAlone?: boolean },
): IdClaims {
  const shown = client.idTokenClaims || isAlone ? scope : [];
  const names = claimsWithin(client, grant.claims?.idToken);
  return {
    needsUser:
      names.length > 0 ||
      standsForSub(grant.userId) ||
      shown.some((name) => CLAIM_SCOPES.includes(name)),
    of: (holder) =>
      releasedClaims(holder, shown, claimsFor(client, scope, names, mayHave(tenant, holder))),
  };
}
