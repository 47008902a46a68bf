import type { Epochs } from '@grantlog/events';
import type { ServedApi, Tenant } from '@grantlog/tenancy';
import { Parameters } from '../parameters.ts';
import { Refusal } from '../refusal.ts';

const MAX_RESOURCES = 10;

/** RFC 3986 §6.2.2.1 and §6.2.3: the case of scheme and host, a default port, an empty path. */
function usualForm(uri: string): string {
  return uri
    .replace(/^[^:/]+:(?:\/\/[^/?]*)?/, (start) => start.toLowerCase())
    .replace(/^(?:(https:\/\/[^/?]*):443|(http:\/\/[^/?]*):80)(?=[/?]|$)/, '$1$2')
    .replace(/^https?:\/\/[^/?]*(?=\?|$)/, '$&/');
}

interface ApiIndex {
  byResource: ReadonlyMap<string, ServedApi>;
  byUsualForm: ReadonlyMap<string, ServedApi[]>;
}

// Every token that is issued or checked looks its audience up, so a tenant's APIs are not scanned.
const indexes = new WeakMap<Tenant['apis'], ApiIndex>();

function indexOf({ apis }: Tenant): ApiIndex {
  const known = indexes.get(apis);
  if (known) return known;
  const index = {
    byResource: new Map(apis.map((api) => [api.resource, api])),
    byUsualForm: Map.groupBy(apis, ({ resource }) => usualForm(resource)),
  };
  indexes.set(apis, index);
  return index;
}

function apiAt(tenant: Tenant, resource: string): ServedApi | undefined {
  return indexOf(tenant).byResource.get(resource);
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

/** Clients that pass the name through a URL parser add a slash to a bare host, and may do more. */
function apiNamed(tenant: Tenant, name: string): ServedApi | undefined {
  const isBareHost = name.endsWith('/') && URL.parse(name)?.pathname === '/';
  const exact = apiAt(tenant, name) ?? (isBareHost ? apiAt(tenant, name.slice(0, -1)) : undefined);
  if (exact) return exact;
  const [alike, rival] = indexOf(tenant).byUsualForm.get(usualForm(name)) ?? [];
  return rival ? undefined : alike;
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
