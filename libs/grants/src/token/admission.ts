import type { UserAccess } from '@grantlog/accounts';
import { tokenPolicy, type Client, type Tenant } from '@grantlog/tenancy';
import type { AskedAccess } from '../permissions.ts';
import { Refusal } from '../refusal.ts';
import { IDENTITY_SCOPES } from './access.ts';
import { reachOf } from './grant-access.ts';
import { hasRestricted, limitsOf, mayHave } from './restricted-scopes.ts';
import { claimsFor, scopeOfClaim } from './user-claims.ts';
import type { UserSource } from './user-source.ts';

export type UserRefusal = 'user_cut_off' | 'not_in_allowed_group';

export type UserCheck =
  { user: UserAccess | undefined; reason?: undefined } | { user?: undefined; reason: UserRefusal };

/**
 * Whether a user may use a client. Every way of signing in asks here, and so does every later use
 * of what it gave. It gives the user if it had to load them, as it does for a restricted `scope`.
 */
export async function checkUser(
  tenant: Tenant,
  { allowedGroupIds }: Pick<Client, 'allowedGroupIds'>,
  users: UserSource,
  { userId, scope }: { userId: string; scope: readonly string[] },
): Promise<UserCheck> {
  const isLimited = allowedGroupIds.length > 0;
  if (!isLimited && !hasRestricted(tenant, scope)) return { user: undefined };
  const user = await users.user(userId);
  if (!user) return { reason: 'user_cut_off' };
  const isAllowed = !isLimited || user.groups.some(({ id }) => allowedGroupIds.includes(id));
  return isAllowed ? { user } : { reason: 'not_in_allowed_group' };
}

export type AdmissionRefusal = UserRefusal | 'no_role';

export type Admission =
  { access: AskedAccess; reason?: undefined } | { access?: undefined; reason: AdmissionRefusal };

const DESCRIPTIONS: Record<AdmissionRefusal, string> = {
  user_cut_off: 'The user is disabled or was erased',
  not_in_allowed_group: "The user is in none of the client's allowed groups",
  no_role: 'The user has no role that gives any of these scopes',
};

/** Each endpoint has its own error code for a user who is refused. */
export function userRefusal(code: string, reason: AdmissionRefusal): Refusal {
  return new Refusal(code, DESCRIPTIONS[reason], reason);
}

/** What a user who has signed in can give a client, of all that it asked for. */
export async function admit(
  tenant: Tenant,
  client: Client,
  users: UserSource,
  { userId, asked }: { userId: string; asked: AskedAccess },
): Promise<Admission> {
  const { userinfo = [], idToken = [] } = asked.claims ?? {};
  const touched = [...asked.scope, ...[...userinfo, ...idToken].map(scopeOfClaim)];
  const { user, reason } = await checkUser(tenant, client, users, { userId, scope: touched });
  if (reason) return { reason };
  if (!hasRestricted(tenant, touched)) return { access: asked };

  const may = mayHave(tenant, user);
  const reach = reachOf(tenant, client, asked, may);
  if (!reach) return { reason: 'no_role' };
  const { scope, resources, issuerOnly } = reach;
  const dropped = asked.scope.filter((it) => !scope.includes(it) && !IDENTITY_SCOPES.includes(it));
  const droppedScope = [...(asked.droppedScope ?? []), ...dropped];
  const audience = resources.length > 0 ? resources : tokenPolicy(tenant, client).audience;
  const claims = {
    userinfo: claimsFor(client, scope, userinfo, may),
    idToken: claimsFor(client, scope, idToken, may),
  };
  return {
    access: {
      scope,
      resources,
      issuerOnly,
      droppedScope: droppedScope.length > 0 ? droppedScope : undefined,
      limitedScope: limitsOf(scope, audience, may),
      claims: claims.userinfo.length + claims.idToken.length > 0 ? claims : undefined,
    },
  };
}
