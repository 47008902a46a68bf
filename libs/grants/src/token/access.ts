import type { Grant } from '@grantlog/events';
import type { Client, ServedApi, Tenant } from '@grantlog/tenancy';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';

const MAX_RESOURCES = 10;

/** The scopes of OpenID Connect (Core §5.4, §11). They belong to the issuer, not to an API. */
export const IDENTITY_SCOPES = ['openid', 'profile', 'email', 'address', 'phone', 'offline_access'];

/** What a grant or a token is good for. */
export interface Access {
  scope: string[];
  /** The tenant's APIs, as the tenant spells them. Empty means the client's usual audience. */
  resources: string[];
}

export function apisOf(tenant: Tenant, resources: readonly string[]): ServedApi[] {
  return resources.flatMap((name) => tenant.apis.find(({ resource }) => resource === name) ?? []);
}

function resourceNamed({ apis }: Tenant, name: string): string {
  const url = name.includes('#') ? null : URL.parse(name);
  if (!url) throw new Refusal('invalid_target', 'A resource is an absolute URI with no fragment');
  // Clients that pass the name through a URL parser add a slash to a bare host.
  const api =
    apis.find(({ resource }) => resource === name) ??
    apis.find(({ resource }) => `${resource}/` === name && url.pathname === '/');
  if (!api) throw new Refusal('invalid_target', 'The resource is not an API of this issuer');
  return api.resource;
}

/** The APIs that a request names (RFC 8707 §2). */
export function requestedResources(tenant: Tenant, parameters: Parameters): string[] {
  const names = parameters.all('resource');
  if (names.length === 0) return [];
  if (names.length > MAX_RESOURCES) {
    throw new Refusal('invalid_target', `A request names ${MAX_RESOURCES} resources at most`);
  }
  return [...new Set(names.map((name) => resourceNamed(tenant, name)))];
}

/** Leaves out the scopes that mean nothing to the APIs asked for (RFC 8707 §2.2). */
export function fitToApis(tenant: Tenant, access: Access, kept: readonly string[]): Access {
  const { scope, resources } = access;
  if (resources.length === 0) return access;
  const apis = apisOf(tenant, resources);
  if (apis.length < resources.length) {
    throw new Refusal('invalid_target', 'An API of the grant no longer exists');
  }
  // Holding one of an API's scopes is what entitles a client to be given it as an audience.
  if (apis.some(({ scopes }) => scopes.length > 0 && !scope.some((s) => scopes.includes(s)))) {
    throw new Refusal('invalid_target', "The scope has none of the resource's scopes");
  }
  const meant = (name: string): boolean =>
    kept.includes(name) || apis.some(({ scopes }) => scopes.includes(name));
  return { scope: scope.filter(meant), resources };
}

export function assertWithin(scope: string[], allowed: readonly string[], limit: string): void {
  const extra = scope.find((name) => !allowed.includes(name));
  if (extra !== undefined) throw new Refusal('invalid_scope', `The scope ${extra} is not ${limit}`);
}

/** The scope and resources of a new authorization, on behalf of a user or of the client itself. */
export function requestedAccess(
  tenant: Tenant,
  client: Client,
  parameters: Parameters,
  owner: 'user' | 'client',
): Access {
  let scope = parameters.scope() ?? [...client.scopes];
  if (owner === 'user' && scope.includes('openid') && client.scopes.includes('openid')) {
    // Core §3.1.2.1 ignores what RFC 6749 §4.1.2.1 refuses.
    scope = scope.filter((name) => client.scopes.includes(name));
  }
  assertWithin(scope, client.scopes, 'allowed for this client');
  const resources = requestedResources(tenant, parameters);
  return fitToApis(tenant, { scope, resources }, owner === 'user' ? IDENTITY_SCOPES : []);
}

/** The part of a grant that one token gets: no more than the client may still ask for. */
export function accessUnder(
  tenant: Tenant,
  client: Client,
  grant: Grant,
  asked: { scope?: string[] | undefined; resources: string[] },
): Access {
  // RFC 6749 §6. Clients repeat offline_access even where it was left out of the grant.
  if (asked.scope) assertWithin(asked.scope, [...grant.scope, 'offline_access'], 'in the grant');
  const wanted = asked.scope ?? grant.scope;
  const scope = wanted.filter((name) => grant.scope.includes(name) && client.scopes.includes(name));
  if (scope.length === 0 && wanted.length > 0) {
    throw new Refusal('invalid_scope', 'The client may no longer have any of these scopes');
  }
  if (asked.resources.some((resource) => !grant.resources.includes(resource))) {
    throw new Refusal('invalid_target', 'The resource is not in the grant');
  }
  const resources = asked.resources.length > 0 ? asked.resources : grant.resources;
  return fitToApis(tenant, { scope, resources }, IDENTITY_SCOPES);
}
