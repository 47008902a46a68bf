import { permits, type UserAccess } from '@grantlog/accounts';
import type { Grant } from '@grantlog/events';
import type { Tenant } from '@grantlog/tenancy';
import { apisOf } from './resources.ts';

/** Whether a user's token for this audience may have a scope. An empty audience is no API. */
export type MayHave = (name: string, audience: readonly string[]) => boolean;

export function hasRestricted({ restrictedScopes }: Tenant, scope: readonly string[]): boolean {
  return restrictedScopes.length > 0 && scope.some((name) => restrictedScopes.includes(name));
}

/** With no `user`, no restricted scope passes. A grant's `limits` hold whatever the roles are. */
export function mayHave(
  tenant: Tenant,
  user: Pick<UserAccess, 'permissions'> | undefined,
  limits?: Grant['limitedScope'],
): MayHave {
  return (name, audience) => {
    const isRestricted = tenant.restrictedScopes.includes(name);
    const limit = limits?.find(({ scope }) => scope === name);
    if (!isRestricted && !limit) return true;
    const isGivenFor = (resource: string | undefined): boolean =>
      (!isRestricted || permits(user?.permissions ?? [], name, resource)) &&
      (!limit || limit.resources.some((one) => one === resource));

    const apis = apisOf(tenant, audience);
    // An audience that is not one of the tenant's APIs could understand any scope.
    if (apis.length === 0 || apis.length < audience.length) return isGivenFor(undefined);
    const defining = apis.filter(({ scopes }) => scopes.includes(name));
    return (defining.length > 0 ? defining : apis).every(({ resource }) => isGivenFor(resource));
  };
}

/** The audience, less the APIs at which the user may have none of these scopes. */
export function openAudience(
  tenant: Tenant,
  scope: readonly string[],
  audience: readonly string[],
  may: MayHave,
): string[] {
  const closed = apisOf(tenant, audience).filter(
    ({ resource, scopes }) =>
      scopes.length > 0 && !scope.some((name) => scopes.includes(name) && may(name, [resource])),
  );
  return audience.filter((name) => !closed.some(({ resource }) => resource === name));
}

/** For each scope that the user has only at certain APIs, those of the audience. */
export function limitsOf(
  scope: readonly string[],
  audience: readonly string[],
  may: MayHave,
): Grant['limitedScope'] {
  const limits = scope
    .filter((name) => !may(name, []))
    .map((name) => ({ scope: name, resources: audience.filter((one) => may(name, [one])) }));
  return limits.length > 0 ? limits : undefined;
}
