import { Throttled } from '@grantlog/grants';
import { createRateLimiter, UnavailableError, type Task } from '@grantlog/runtime';
import type { Caller, Platform } from '@grantlog/service';
import { domainNamed, type Tenant } from '@grantlog/tenancy';
import { configVersionWrite, facts, type Fact } from '@grantlog/token-state';
import { ConfigCache } from './config-cache.ts';
import { Issuer, type Replica } from './issuer.ts';
import { UserCache } from './user-cache.ts';
import { startVoids } from './voids.ts';

const SLUG = /^[a-z0-9-]{1,63}$/;
const BURST_SECONDS = 2;

export interface Issuers extends Task {
  /**
   * The tenant with this slug, which may be suspended, as of now. `expected` are facts that the
   * request will need, fetched in the same round trip. Counts against the tenant's rate limit.
   */
  open(
    slug: string,
    caller: Caller,
    expected?: readonly Fact<unknown>[],
  ): Promise<Issuer | undefined>;
  /** The same at the current issuer, for the tenant API, which has a rate limit of its own. */
  openUncounted(slug: string, caller: Caller): Promise<Issuer | undefined>;
}

function startIssuers(platform: Platform): Issuers {
  const { state } = platform;
  const cache = new ConfigCache(platform.directory);
  const users = new UserCache(platform.directory);
  const voids = startVoids(platform);
  const replica: Replica = { platform, cache, users, voids, limitReports: createRateLimiter() };
  const limit = createRateLimiter();
  /** For each copy of a tenant, the ready mark under which its version was last checked. */
  const readUnder = new WeakMap<Tenant, number>();

  function admit({ id, oauthRequestsPerSecond: perSecond }: Tenant, nowMs: number): void {
    const wait = limit(id, { perSecond, burst: perSecond * BURST_SECONDS }, nowMs);
    if (wait > 0) throw new Throttled('The tenant is over its rate limit', wait);
  }

  async function open(
    slug: string,
    caller: Caller,
    expected: readonly Fact<unknown>[],
    isProtocol: boolean,
  ): Promise<Issuer | undefined> {
    if (!SLUG.test(slug)) return undefined;
    const keys = [facts.configVersion.key, ...expected.map(({ key }) => key)];
    const nowMs = Date.now();
    const cached = cache.peekTenant(slug, nowMs);
    let tenant = cached ?? (await cache.loadTenant(slug));

    // A second turn is needed only when the slug has passed to a new tenant.
    for (let turn = 0; turn < 3; turn += 1) {
      if (!tenant) return undefined;
      const { id } = tenant;
      const reading = await state.read(id, keys);
      const version = facts.configVersion.decode(reading.values[0] ?? '0');
      // A rebuild from a log with a gap may know nothing of the tenant's deletion.
      const rebuilt = tenant === cached && readUnder.get(tenant) !== reading.readySinceMs;
      if (version > tenant.version || rebuilt) {
        tenant = await cache.loadTenant(slug, { id, version });
      }
      if (tenant?.id !== id) continue;
      readUnder.set(tenant, reading.readySinceMs);

      // Postgres can be ahead of token state. Other replicas must know before it is acted on.
      if (version < tenant.version) {
        await state.apply(id, [configVersionWrite(tenant.version, nowMs)]);
      }
      const domain = domainNamed(tenant, isProtocol ? caller.domain : tenant.issuerDomain);
      // The host may have been looked up before its removal, or before the slug passed on.
      if (caller.domain !== undefined && !domain) return undefined;
      if (isProtocol) admit(tenant, nowMs);
      return new Issuer(replica, tenant, domain, caller, keys, reading);
    }
    throw new UnavailableError('The tenant kept changing');
  }

  return {
    stop: () => voids.stop(),
    open: (slug, caller, expected = []) => open(slug, caller, expected, true),
    openUncounted: (slug, caller) => open(slug, caller, [], false),
  };
}

const started = new WeakMap<Platform, Issuers>();

/** The issuers of a process. Apps that run together share one cache and one rate limit. */
export function issuersOf(platform: Platform): Issuers {
  let issuers = started.get(platform);
  if (!issuers) started.set(platform, (issuers = startIssuers(platform)));
  return issuers;
}
