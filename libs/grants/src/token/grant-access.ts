import type { DeviceRequest, Epochs, Grant } from '@grantlog/events';
import type { Client, Tenant } from '@grantlog/tenancy';
import type { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';
import { assertWithin, fitToApis, fitToNamedApis, IDENTITY_SCOPES, type Access } from './access.ts';
import { apisOf, isDefinedAgain, requestedResources, resourcesNamed } from './resources.ts';

/** A grant, or a request that waits to become one. */
export interface Granted extends Pick<Grant, 'scope' | 'resources' | 'droppedScope'> {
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

/**
 * What a grant is good for under the settings of this moment, or nothing. Whatever issues a token
 * under a grant, or reports on one, asks here, so that they all agree.
 */
export function accessUnder(tenant: Tenant, client: Client, grant: Granted): Access | undefined {
  const scope = grant.scope.filter((name) => client.scopes.includes(name));
  if (grant.resources.length === 0) {
    const isWhole = scope.length === grant.scope.length;
    return isWhole || opensAnything(scope) ? { scope, resources: [] } : undefined;
  }
  const resources = grant.resources.filter((name) => !isDefinedAgain(tenant, name, grant.epochs));
  return overApis(tenant, { scope, resources });
}

/** A device's request, which can wait for its user while the settings change. */
export function grantAskedBy({ scope, resources, droppedScope, apiEpoch }: DeviceRequest): Granted {
  return { scope, resources, droppedScope, epochs: { api: apiEpoch } };
}

export function nothingLeft(): Refusal {
  const description = 'The client has lost the scopes, or the issuer the APIs, that were asked for';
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

/** The part of a grant that one token request gets. Only a refresh has an `asked` scope. */
export function accessForRequest(
  tenant: Tenant,
  client: Client,
  grant: Granted,
  { parameters, asked }: { parameters: Parameters; asked?: string[] | undefined },
): Access {
  // The first release ignored audience, so its clients send one under grants that have no API.
  const resources =
    grant.resources.length > 0
      ? requestedResources(tenant, parameters)
      : resourcesNamed(tenant, parameters.all('resource'));
  if (asked) assertNoWidening(client, grant, asked);
  const whole = accessUnder(tenant, client, grant);
  if (resources.some((name) => !whole?.resources.includes(name))) {
    throw new Refusal('invalid_target', 'The grant is not good for the resource');
  }
  if (!whole) throw nothingLeft();

  const scope = asked?.filter((name) => whole.scope.includes(name)) ?? whole.scope;
  if (resources.length > 0) {
    const named = { scope: asked && opensAnything(asked) ? scope : whole.scope, resources };
    return fitToNamedApis(tenant, named, IDENTITY_SCOPES);
  }
  const access = narrowed(tenant, whole, scope);
  if (access) return access;
  // An agent that adds offline_access to an empty scope has asked for nothing in particular.
  if (!opensAnything(asked ?? [])) return whole;
  throw new Refusal('invalid_scope', 'The grant is good for none of these scopes');
}
