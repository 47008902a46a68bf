import type { UserAccess } from '@grantlog/accounts';
import type { DeviceRequest, Epochs, Grant } from '@grantlog/events';
import { tokenPolicy, type Api, type Client, type Tenant } from '@grantlog/tenancy';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import { assertWithin, fitToApis, fitToNamedApis, IDENTITY_SCOPES, type Access } from './access.ts';
import { apisOf, isDefinedAgain, requestedResources, resourcesNamed } from './resources.ts';
import { mayHave, openAudience, type MayHave } from './restricted-scopes.ts';

/** A grant, or a request that waits to become one. */
export interface Granted extends Pick<
  Grant,
  'scope' | 'resources' | 'droppedScope' | 'limitedScope'
> {
  epochs: Pick<Epochs, 'api'>;
}

/** offline_access only prolongs other access (Core §11). */
const opensAnything = (scope: readonly string[]): boolean =>
  scope.some((name) => name !== 'offline_access');

/** The APIs that this scope is still good for or, with none, the issuer's own scopes. */
function overApis(tenant: Tenant, { scope, resources }: Access): Access | undefined {
  const access = fitToApis(apisOf(tenant, resources), scope, IDENTITY_SCOPES);
  if (access.resources.length > 0) return access;
  return opensAnything(access.scope) ? { ...access, issuerOnly: true } : undefined;
}

/** The most that a grant can give under the settings of this moment, whoever its user is. */
export function underSettings(tenant: Tenant, client: Client, grant: Granted): Access | undefined {
  const scope = grant.scope.filter((name) => client.scopes.includes(name));
  if (grant.resources.length === 0) {
    const isWhole = scope.length === grant.scope.length;
    return isWhole || opensAnything(scope) ? { scope, resources: [] } : undefined;
  }
  const resources = grant.resources.filter((name) => !isDefinedAgain(tenant, name, grant.epochs));
  return overApis(tenant, { scope, resources });
}

/** What a user's roles leave of `access` for one token or another, each for the APIs it picks. */
export function reachOf(
  tenant: Tenant,
  client: Client,
  access: Access,
  may: MayHave,
): Access | undefined {
  if (access.scope.every((name) => may(name, []))) return access;
  if (access.resources.length === 0 && !access.issuerOnly) {
    const { audience } = tokenPolicy(tenant, client);
    const scope = access.scope.filter((name) => may(name, audience));
    return opensAnything(scope) ? { scope, resources: [] } : undefined;
  }
  const resources = openAudience(tenant, access.scope, access.resources, may);
  const isGivenAt = (name: string, { resource, scopes }: Api): boolean =>
    (scopes.includes(name) || IDENTITY_SCOPES.includes(name)) && may(name, [resource]);
  const apis = apisOf(tenant, resources);
  const scope = access.scope.filter((it) => may(it, []) || apis.some((api) => isGivenAt(it, api)));
  return overApis(tenant, { scope, resources });
}

/** One token for all of a reach. A scope that the user has at only some of its APIs stays out. */
function inOneToken(tenant: Tenant, reach: Access, may: MayHave): Access | undefined {
  const { scope, resources } = reach;
  if (resources.length < 2) return reach;
  const shared = scope.filter((name) => may(name, resources));
  if (shared.length === scope.length) return reach;
  const left = openAudience(tenant, shared, resources, may);
  return (
    overApis(tenant, { scope: shared.filter((name) => may(name, left)), resources: left }) ??
    // The APIs have nothing in common for this user. The grant is still good for each alone.
    overApis(tenant, forApis(scope, resources.slice(0, 1), may))
  );
}

function forApis(scope: readonly string[], resources: string[], may: MayHave): Access {
  return { scope: scope.filter((name) => may(name, resources)), resources };
}

/**
 * What a grant gives under the settings and roles of this moment, or nothing. Whatever issues a
 * token under a grant, or reports on one, asks here, so that they all agree. With no `user` it
 * gives no restricted scope.
 */
export function accessUnder(
  tenant: Tenant,
  client: Client,
  grant: Granted,
  user: UserAccess | undefined,
): Access | undefined {
  const may = mayHave(tenant, user, grant.limitedScope);
  const allowed = underSettings(tenant, client, grant);
  const reach = allowed && reachOf(tenant, client, allowed, may);
  return reach && inOneToken(tenant, reach, may);
}

/** A device's request, which can wait for its user while the settings change. */
export function grantAskedBy({ scope, resources, droppedScope, apiEpoch }: DeviceRequest): Granted {
  return { scope, resources, droppedScope, epochs: { api: apiEpoch } };
}

export function nothingLeft(): Refusal {
  const description =
    'The client or the user has lost the scopes, or the issuer the APIs, that were asked for';
  return new Refusal('invalid_grant', description, 'nothing_left');
}

/** RFC 6749 §6. Clients repeat the scope of their sign-in, with whatever that dropped. */
function assertNoWidening(client: Client, grant: Granted, asked: readonly string[]): void {
  const harmless = [...grant.scope, ...(grant.droppedScope ?? []), ...IDENTITY_SCOPES];
  const obtainable = asked.filter((name) => client.scopes.includes(name));
  assertWithin(obtainable, harmless, 'in the grant');
}

function narrowed(tenant: Tenant, whole: Access, scope: string[]): Access | undefined {
  if (scope.length === whole.scope.length) return whole;
  if (whole.resources.length > 0 || whole.issuerOnly) return overApis(tenant, { ...whole, scope });
  return scope.length > 0 ? { ...whole, scope } : undefined;
}

/** The scopes that a token request could get, so that no other makes it load the user. */
export function scopeAtStake(client: Client, grant: Granted, asked?: readonly string[]): string[] {
  const held = grant.scope.filter((name) => client.scopes.includes(name));
  const picked = held.filter((name) => asked?.includes(name));
  return opensAnything(picked) ? picked : held;
}

interface Wanted {
  parameters: Parameters;
  asked?: string[] | undefined;
  user: UserAccess | undefined;
}

/** The part of a grant that one token request gets. Only a refresh has an `asked` scope. */
export function accessForRequest(
  tenant: Tenant,
  client: Client,
  grant: Granted,
  { parameters, asked, user }: Wanted,
): Access {
  // The first release ignored audience, so its clients send one under grants that have no API.
  const resources =
    grant.resources.length > 0
      ? requestedResources(tenant, parameters)
      : resourcesNamed(tenant, parameters.all('resource'));
  if (asked) assertNoWidening(client, grant, asked);
  const may = mayHave(tenant, user, grant.limitedScope);
  const allowed = underSettings(tenant, client, grant);
  const whole = allowed && reachOf(tenant, client, allowed, may);
  if (resources.some((name) => !whole?.resources.includes(name))) {
    throw new Refusal('invalid_target', 'The grant is not good for the resource');
  }
  if (!whole) throw nothingLeft();

  const scope = asked?.filter((name) => whole.scope.includes(name)) ?? whole.scope;
  if (resources.length > 0) {
    const named = forApis(asked && opensAnything(asked) ? scope : whole.scope, resources, may);
    return fitToNamedApis(tenant, named, IDENTITY_SCOPES);
  }
  const part = narrowed(tenant, whole, scope);
  // An agent that adds offline_access to an empty scope has asked for nothing in particular.
  const reach =
    (part && reachOf(tenant, client, part, may)) ??
    (opensAnything(asked ?? []) ? undefined : whole);
  const access = reach && inOneToken(tenant, reach, may);
  if (access) return access;
  throw new Refusal('invalid_scope', 'The grant is good for none of these scopes');
}
