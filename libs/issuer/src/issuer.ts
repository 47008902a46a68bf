import { createEvent } from '@grantlog/events';
import type { Actor, Draft, GrantlogEvent, Origin } from '@grantlog/events';
import { randomId } from '@grantlog/keys';
import { toSeconds, type RateLimiter } from '@grantlog/runtime';
import { issuerUrl, originOf, type Caller, type Platform } from '@grantlog/service';
import { isDocumentId, type Client, type OwnDomain, type Tenant } from '@grantlog/tenancy';
import {
  configVersionWrite,
  facts,
  writesOf,
  type Fact,
  type Reading,
} from '@grantlog/token-state';
import type { ConfigCache } from './config-cache.ts';
import { RequestUsers } from './request-users.ts';
import type { UserCache } from './user-cache.ts';
import type { Voids } from './voids.ts';

// For each tenant and type of event, on each replica.
const REPORT_RATE = { perSecond: 1, burst: 100 };
const MAX_CLIENT_ID = 500;

/** What the requests of one process share. */
export interface Replica {
  platform: Platform;
  cache: ConfigCache;
  users: UserCache;
  voids: Voids;
  limitReports: RateLimiter;
}

/** One tenant, as one request sees it. Nothing that is reached through it is another tenant's. */
export class Issuer {
  readonly replica: Replica;
  readonly tenant: Tenant;
  readonly caller: Caller;
  /** The issuer identifier that was called. The tenant may have moved on from it. */
  readonly url: string;
  /** The domain of `url`, unless that is the URL with the slug. */
  readonly domain: OwnDomain | undefined;
  readonly nowMs = Date.now();
  readonly now = toSeconds(this.nowMs);
  /** When token state last became ready. Its scratch data goes back no further. */
  readonly readySinceMs: number;
  readonly #fetchedKeys: readonly string[];
  readonly #fetched: Reading['values'];
  #users: RequestUsers | undefined;

  constructor(
    replica: Replica,
    tenant: Tenant,
    domain: OwnDomain | undefined,
    caller: Caller,
    fetchedKeys: readonly string[],
    reading: Reading,
  ) {
    this.replica = replica;
    this.tenant = tenant;
    this.caller = caller;
    this.domain = domain;
    this.url = this.urlAt(domain?.name);
    this.readySinceMs = reading.readySinceMs;
    this.#fetchedKeys = fetchedKeys;
    this.#fetched = reading.values;
  }

  get platform(): Platform {
    return this.replica.platform;
  }

  /** Whether users sign in at `url`. */
  get isCurrent(): boolean {
    return this.domain?.name === this.tenant.issuerDomain;
  }

  /** The issuer identifier at which users sign in. */
  get currentUrl(): string {
    return this.urlAt(this.tenant.issuerDomain);
  }

  /** The tenant's issuer identifier at a domain of its own or, with none, under its slug. */
  urlAt(domain: string | undefined): string {
    return issuerUrl(this.platform.settings, { slug: this.tenant.slug, issuerDomain: domain });
  }

  get users(): RequestUsers {
    return (this.#users ??= new RequestUsers(this));
  }

  /** The client, which may be disabled. */
  async client(id: string): Promise<Client | undefined> {
    if (id.length > MAX_CLIENT_ID || id.includes('\0') || isDocumentId(id)) return undefined;
    const client = await this.replica.cache.client(this.tenant, id);
    const version = client ? Math.max(client.epoch, client.signingEpoch ?? 0) : 0;
    if (version > this.tenant.version) {
      // Postgres is ahead of token state. Other replicas must know before this client is served.
      const write = configVersionWrite(version, this.nowMs);
      await this.platform.state.apply(this.tenant.id, [write]);
    }
    return client;
  }

  /** The tenant with the changes that were confirmed since this request began. */
  async latestTenant(): Promise<Tenant> {
    const { id, slug } = this.tenant;
    const { values } = await this.platform.state.read(id, [facts.configVersion.key]);
    const version = facts.configVersion.decode(values[0] ?? '0');
    if (version <= this.tenant.version) return this.tenant;
    const latest = await this.replica.cache.loadTenant(slug, { id, version });
    return latest?.id === id ? latest : this.tenant;
  }

  /** The raw values of keys, with no round trip when all of them came with the tenant. */
  values(keys: readonly string[]): Reading['values'] | Promise<Reading['values']> {
    const places = keys.map((key) => this.#fetchedKeys.indexOf(key));
    if (!places.includes(-1)) return places.map((place) => this.#fetched[place]);
    return this.platform.state.read(this.tenant.id, keys).then(({ values }) => values);
  }

  async read<T>(fact: Fact<T>): Promise<T | undefined> {
    const place = this.#fetchedKeys.indexOf(fact.key);
    const value = place < 0 ? (await this.values([fact.key]))[0] : this.#fetched[place];
    return value === undefined ? undefined : fact.decode(value);
  }

  origin(actor: Actor): Origin {
    return originOf(this.caller, actor, this.tenant.addressLogging);
  }

  stamp(draft: Draft, actor: Actor): GrantlogEvent {
    return createEvent(draft, {
      id: randomId(),
      tenantId: this.tenant.id,
      timeMs: Date.now(),
      origin: this.origin(actor),
      traceparent: this.caller.traceparent,
    });
  }

  /** Appends an event and applies it. Once this resolves, it is logged and all replicas agree. */
  async record(draft: Draft, actor: Actor): Promise<void> {
    const event = this.stamp(draft, actor);
    await this.platform.log.append(event);
    await this.platform.state.apply(this.tenant.id, writesOf(event));
  }

  /** Logs a failure that anyone can cause: at a bounded rate, and with no one waiting. */
  report(draft: Draft, actor: Actor): void {
    const key = `${this.tenant.id}/${draft.type}`;
    if (this.replica.limitReports(key, REPORT_RATE, this.nowMs) > 0) return;
    this.platform.log.append(this.stamp(draft, actor)).catch((err: unknown) => {
      this.platform.logger.warn({ err, type: draft.type }, 'A failure could not be logged');
    });
  }
}
