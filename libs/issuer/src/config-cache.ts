import type { IssuerDirectory } from '@grantlog/directory';
import { UnavailableError } from '@grantlog/runtime';
import type { Client, Tenant } from '@grantlog/tenancy';
import { LRUCache } from 'lru-cache';
import { share } from './shared-load.ts';

const MAX_TENANTS = 20_000;
const MAX_CLIENTS = 50_000;
const MAX_UNKNOWN_CLIENTS = 2000;
// A rebuild restores versions from at least a day back, so a younger copy can miss no change.
export const MAX_AGE_MS = 23 * 3_600_000;

type Loader = Pick<IssuerDirectory, 'loadTenant' | 'loadClient'>;

/** A replica's copies of tenants and clients. A copy is used only at the current version. */
export class ConfigCache {
  readonly #directory: Loader;
  readonly #tenants = new LRUCache<string, { tenant: Tenant; loadedMs: number }>({
    max: MAX_TENANTS,
  });
  readonly #clients = new LRUCache<string, { client: Client; version: number }>({
    max: MAX_CLIENTS,
  });
  // Kept apart, so that made-up ids cannot push real clients out.
  readonly #unknownClients = new LRUCache<string, number>({ max: MAX_UNKNOWN_CLIENTS });
  readonly #tenantLoads = new Map<string, Promise<Tenant | undefined>>();
  readonly #clientLoads = new Map<string, Promise<Client | undefined>>();

  constructor(directory: Loader) {
    this.#directory = directory;
  }

  /** The copy in hand, whose version the caller must still check. */
  peekTenant(slug: string, nowMs: number): Tenant | undefined {
    const entry = this.#tenants.get(slug);
    return entry && nowMs - entry.loadedMs < MAX_AGE_MS ? entry.tenant : undefined;
  }

  /** Loads a tenant, at `atLeast` or later when that names the same tenant. */
  async loadTenant(
    slug: string,
    atLeast?: Pick<Tenant, 'id' | 'version'>,
  ): Promise<Tenant | undefined> {
    const isStale = (tenant: Tenant): boolean =>
      tenant.id === atLeast?.id && tenant.version < atLeast.version;

    // A load in hand may have begun before the change that this caller must see.
    const joined = await this.#tenantLoads.get(slug);
    if (joined && !isStale(joined)) return joined;

    const tenant = await share(this.#tenantLoads, slug, () => this.#fetchTenant(slug));
    if (tenant && isStale(tenant)) {
      throw new UnavailableError("Postgres holds an older version of a tenant than the log's");
    }
    return tenant;
  }

  async #fetchTenant(slug: string): Promise<Tenant | undefined> {
    const loadedMs = Date.now();
    const tenant = await this.#directory.loadTenant(slug);
    if (tenant) this.#tenants.set(slug, { tenant, loadedMs });
    else this.#tenants.delete(slug);
    return tenant;
  }

  /** The client as of the tenant's version, or later. */
  client({ id, version }: Tenant, clientId: string): Client | Promise<Client | undefined> {
    const key = `${id}/${clientId}`;
    const known = this.#clients.get(key);
    if (known && known.version >= version) return known.client;
    if ((this.#unknownClients.get(key) ?? -1) >= version) return Promise.resolve(undefined);

    return share(this.#clientLoads, `${version}/${key}`, async () => {
      // The id is a slice of its request, all of which V8 would keep for as long as the entry.
      const [ownId, ownKey] = structuredClone([clientId, key] as const);
      const client = await this.#directory.loadClient(id, ownId);
      if (client) this.#clients.set(ownKey, { client, version });
      else this.#unknownClients.set(ownKey, version);
      return client;
    });
  }
}
