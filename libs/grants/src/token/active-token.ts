import type { AccessToken } from '@grantlog/events';
import type { Client, Tenant } from '@grantlog/tenancy';
import { checkUser, type UserRefusal } from './admission.ts';
import { mayHave } from './restricted-scopes.ts';
import type { UserSource } from './user-source.ts';

/** An access token with the scope that its user's roles leave it at this moment. */
export interface ActiveToken extends AccessToken {
  /** Whether it was issued with more. */
  isNarrowed?: boolean;
}

export type TokenStanding<Reason> =
  { token: ActiveToken; reason?: undefined } | { token?: undefined; reason: Reason };

/**
 * Holds a token that is not revoked to its users' groups and roles. `clients` has the token's own,
 * and that of each token that it was exchanged from.
 */
export async function underRoles(
  tenant: Tenant,
  clients: ReadonlyMap<string, Client | undefined>,
  users: UserSource,
  token: AccessToken,
): Promise<TokenStanding<UserRefusal>> {
  const { userId: subject, delegations = [] } = token;
  const uses = delegations.map(({ userId, clientId }) => ({ userId, clientId }));
  if (subject !== undefined) {
    for (const clientId of clients.keys()) uses.push({ userId: subject, clientId });
  }

  let { scope } = token;
  for (const { userId, clientId } of uses) {
    // A client with a metadata document has no record, and is open to every user.
    const client = clients.get(clientId) ?? { allowedGroupIds: [] };
    const held = userId === subject ? scope : [];
    const { user, reason } = await checkUser(tenant, client, users, { userId, scope: held });
    if (reason) return { reason };
    if (userId !== subject || !user) continue;
    const may = mayHave(tenant, user);
    scope = scope.filter((name) => may(name, token.audience));
  }
  const isWhole = scope.length === token.scope.length;
  return { token: isWhole ? token : { ...token, scope, isNarrowed: true } };
}
