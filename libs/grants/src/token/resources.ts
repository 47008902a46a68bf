import type { Epochs } from '@grantlog/events';
import type { ServedApi, Tenant } from '@grantlog/tenancy';
import { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';

const MAX_RESOURCES = 10;

// Every token that is issued or checked looks its audience up, so a tenant's APIs are not scanned.
const indexes = new WeakMap<Tenant['apis'], ReadonlyMap<string, ServedApi>>();

function apiAt({ apis }: Tenant, resource: string): ServedApi | undefined {
  let index = indexes.get(apis);
  if (!index) indexes.set(apis, (index = new Map(apis.map((api) => [api.resource, api]))));
  return index.get(resource);
}

export function apisOf(tenant: Tenant, resources: readonly string[]): ServedApi[] {
  return resources.flatMap((name) => apiAt(tenant, name) ?? []);
}

/** What a credential for these audiences records as the `api` of its epochs. */
export function apiEpochOf(tenant: Tenant, audience: readonly string[]): number | undefined {
  let highest = 0;
  for (const name of audience) highest = Math.max(highest, apiAt(tenant, name)?.epoch ?? 0);
  return highest > 0 ? highest : undefined;
}

/** Whether the API with this name is a later one than the credential with these epochs was for. */
export function isDefinedAgain(tenant: Tenant, name: string, epochs: Pick<Epochs, 'api'>): boolean {
  return (apiAt(tenant, name)?.epoch ?? 0) > (epochs.api ?? 0);
}

/** Clients that pass the name through a URL parser add a slash to a bare host. */
function apiNamed(tenant: Tenant, name: string): ServedApi | undefined {
  const exact = apiAt(tenant, name);
  if (exact || !name.endsWith('/') || URL.parse(name)?.pathname !== '/') return exact;
  return apiAt(tenant, name.slice(0, -1));
}

function resourceNamed(tenant: Tenant, name: string): string {
  if (name.includes('#') || !URL.canParse(name)) {
    throw new Refusal('invalid_target', 'A resource is an absolute URI with no fragment');
  }
  const api = apiNamed(tenant, name);
  if (!api) throw new Refusal('invalid_target', 'The resource is not an API of this issuer');
  return api.resource;
}

/** The APIs with these resource indicators (RFC 8707 §2), as the tenant spells them. */
export function resourcesNamed(tenant: Tenant, names: readonly string[]): string[] {
  if (names.length === 0) return [];
  if (names.length > MAX_RESOURCES) {
    throw new Refusal('invalid_target', `A request names ${MAX_RESOURCES} resources at most`);
  }
  return [...new Set(names.map((name) => resourceNamed(tenant, name)))];
}

/** Clients written for Auth0 name an API in `audience`. Any other value of it is ignored. */
function indicatorsIn(tenant: Tenant, parameters: Parameters): readonly string[] {
  const resources = parameters.all('resource');
  if (resources.length > 0) return resources;
  return parameters.all('audience').filter((name) => apiNamed(tenant, name));
}

/** The APIs that a request names. */
export function requestedResources(tenant: Tenant, parameters: Parameters): string[] {
  return resourcesNamed(tenant, indicatorsIn(tenant, parameters));
}

/** For a request that is kept and read again, so that its meaning does not change with the APIs. */
export function audienceAsResource(tenant: Tenant, parameters: Parameters): Parameters {
  return new Parameters([
    ...parameters.entries().filter(([name]) => name !== 'resource'),
    ...indicatorsIn(tenant, parameters).map((value): [string, string] => ['resource', value]),
  ]);
}
