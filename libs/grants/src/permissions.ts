import type { Grant } from '@grantlog/events';
import type { ServedApi } from '@grantlog/tenancy';
import { LIST_SCOPES, OPENID_SCOPES, type Access } from './token/access.ts';
import { scopeOfClaim } from './token/user-claims.ts';

export type ApiPermission = Pick<ServedApi, 'resource' | 'epoch' | 'scopes'>;

/** What the consent page shows: each scope together with the API that it is for. */
export interface Permissions {
  /** The issuer's own scopes, and those of a request that names no API. */
  scopes: readonly string[];
  /** Claims that were asked for one by one, without their scope (Core §5.5). */
  claims: readonly string[];
  apis: readonly ApiPermission[];
}

export interface AskedAccess extends Access {
  claims?: Grant['claims'];
}

export function union(...lists: (readonly string[])[]): string[] {
  return [...new Set(lists.flat())];
}

/** What a request asks its user for. Each API gets only those of the scopes that it has. */
export function permissionsOf(
  apis: readonly ApiPermission[],
  { scope, resources, claims, limitedScope }: AskedAccess,
): Permissions {
  const named = resources.flatMap((name) => apis.find(({ resource }) => resource === name) ?? []);
  // Where an API has a scope with a list's name, the consent is for that API, as for its others.
  const isGeneral = (name: string): boolean =>
    OPENID_SCOPES.includes(name) ||
    (LIST_SCOPES.includes(name) && !named.some(({ scopes }) => scopes.includes(name)));
  const isGivenFor = (name: string, resource: string): boolean =>
    limitedScope?.find((limit) => limit.scope === name)?.resources.includes(resource) ?? true;
  return {
    scopes: resources.length > 0 ? scope.filter(isGeneral) : scope,
    claims: union(claims?.userinfo ?? [], claims?.idToken ?? []).filter(
      (name) => !scope.includes(scopeOfClaim(name)),
    ),
    apis: named.map(({ resource, epoch, scopes }) => ({
      resource,
      epoch,
      scopes: scope.filter((name) => scopes.includes(name) && isGivenFor(name, resource)),
    })),
  };
}

export function isSameApi(one: ApiPermission, other: ApiPermission): boolean {
  return one.resource === other.resource && one.epoch === other.epoch;
}

/** With nothing held, not even a request for no scope is covered: it still identifies the user. */
export function covers(held: Permissions | undefined, asked: Permissions): boolean {
  const coversApi = (api: ApiPermission): boolean => {
    const allowed = held?.apis.find((it) => isSameApi(it, api));
    return allowed !== undefined && api.scopes.every((name) => allowed.scopes.includes(name));
  };
  return (
    held !== undefined &&
    asked.scopes.every((name) => held.scopes.includes(name)) &&
    asked.claims.every(
      (it) => held.claims.includes(it) || held.scopes.includes(scopeOfClaim(it)),
    ) &&
    asked.apis.every(coversApi)
  );
}

export function mergePermissions(...all: (Permissions | undefined)[]): Permissions {
  const given = all.filter((it) => it !== undefined);
  const apis: ApiPermission[] = [];
  for (const api of given.flatMap((it) => it.apis)) {
    const index = apis.findIndex((it) => isSameApi(it, api));
    if (index < 0) apis.push(api);
    else apis[index] = { ...api, scopes: union(apis[index]?.scopes ?? [], api.scopes) };
  }
  return {
    scopes: union(...given.map((it) => it.scopes)),
    claims: union(...given.map((it) => it.claims)),
    apis,
  };
}
