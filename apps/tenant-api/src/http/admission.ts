import { digest, sameSecret, SECRET_PREFIXES } from '@grantlog/keys';
import { createRateLimiter, throttledIpOf } from '@grantlog/runtime';
import type { Caller, Platform } from '@grantlog/service';
import { LRUCache } from 'lru-cache';
import { allow, checkAccess } from '../graphql/access.ts';
import type { Context, Principal } from '../graphql/context.ts';
import { rateLimited } from '../graphql/errors.ts';
import type { Sender } from '../graphql/turns.ts';

const BURST_SECONDS = 2;
// For each IP address, on each replica: requests with no key or a bad one.
const UNAUTHENTICATED_RATE = { perSecond: 50, burst: 2000 };
const MAX_REMEMBERED_KEYS = 20_000;

type Admitted = Pick<Context, 'principal' | 'confirmKey'>;
type Admission = (authorization: string | undefined, caller: Caller) => Promise<Admitted>;

/** Strangers have shares apart from every tenant's, in which no IP address can shut out another. */
export function senderOf(principal: Principal, { ip }: Caller): Sender {
  if ('tenant' in principal) {
    const { id } = principal.tenant;
    return { share: id, lane: principal.keyId, account: id };
  }
  const { role } = principal;
  const lane = role === 'operator' ? role : throttledIpOf(ip);
  return { share: role, lane, account: `${role} ${lane}` };
}

/** Finds out who is calling, and counts the request against their rate. */
export function createAdmission({ directory, settings }: Platform): Admission {
  const operatorHash = settings.operatorKey && digest(settings.operatorKey);
  const limitTenants = createRateLimiter();
  const limitUnauthenticated = createRateLimiter();
  // Only refusals come from here, so that a flood stops short of Postgres. A key is never cached.
  const refusedUntil = new LRUCache<string, number>({ max: MAX_REMEMBERED_KEYS });

  async function identify(authorization: string | undefined): Promise<Principal> {
    if (!authorization) return { role: 'anonymous' };
    const key = /^bearer +(.+)$/i.exec(authorization)?.[1] ?? '';
    if (operatorHash && sameSecret(digest(key), operatorHash)) return { role: 'operator' };
    const found =
      key.startsWith(SECRET_PREFIXES.apiKey) && (await directory.apiKeys.authenticate(key));
    return found
      ? { role: found.role, keyId: found.id, tenant: found.tenant }
      : { role: 'rejected' };
  }

  function secondsToWait(principal: Principal, { ip }: Caller, nowMs: number): number {
    if (principal.role === 'operator') return 0;
    if (!('tenant' in principal))
      return limitUnauthenticated(throttledIpOf(ip), UNAUTHENTICATED_RATE, nowMs);
    const { id, quotas } = principal.tenant;
    const perSecond = quotas.apiRequestsPerSecond;
    return limitTenants(id, { perSecond, burst: perSecond * BURST_SECONDS }, nowMs);
  }

  return async (authorization, caller) => {
    const sender = authorization ? digest(authorization) : caller.ip;
    let wait = Math.ceil(((refusedUntil.get(sender) ?? 0) - Date.now()) / 1000);
    if (wait > 0) throw rateLimited('Too many requests', wait);

    const principal = await identify(authorization);
    wait = secondsToWait(principal, caller, Date.now());
    if (wait > 0) {
      refusedUntil.set(sender, Date.now() + wait * 1000);
      throw rateLimited('Too many requests', wait);
    }
    return {
      principal,
      confirmKey: async () => checkAccess(allow.auditors.access, await identify(authorization)),
    };
  };
}
