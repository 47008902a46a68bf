import { digest } from '@grantlog/keys';
import { createRateLimiter, throttledIpOf } from '@grantlog/runtime';
import type { Caller, Platform } from '@grantlog/service';
import { LRUCache } from 'lru-cache';
import type { ConsoleBrowser } from '../console/browser.ts';
import { findInForce, principalOf } from '../console/session.ts';
import { allow, checkAccess } from '../graphql/access.ts';
import type { Context, Principal } from '../graphql/context.ts';
import { rateLimited } from '../graphql/errors.ts';
import type { Sender } from '../graphql/turns.ts';
import { identifyKey } from './keys.ts';

const BURST_SECONDS = 2;
// For each IP address, on each replica: requests with no key or a bad one.
const UNAUTHENTICATED_RATE = { perSecond: 50, burst: 2000 };
const MAX_REMEMBERED_KEYS = 20_000;

interface Credentials {
  authorization: string | undefined;
  browser: ConsoleBrowser | undefined;
}

type Identity = Pick<Context, 'principal' | 'consoleSession'>;
type Admitted = Identity & Pick<Context, 'confirmKey'>;
type Admission = (credentials: Credentials, caller: Caller) => Promise<Admitted>;

/** Strangers have shares apart from every tenant's, in which no IP address can shut out another. */
export function senderOf(principal: Principal, { ip }: Caller): Sender {
  if ('tenant' in principal) {
    const { id } = principal.tenant;
    const lane = 'keyId' in principal ? principal.keyId : `user ${principal.userId}`;
    return { share: id, lane, account: id };
  }
  const { role } = principal;
  const lane = role === 'operator' ? role : throttledIpOf(ip);
  return { share: role, lane, account: `${role} ${lane}` };
}

/** Finds out who is calling, and counts the request against their rate. */
export function createAdmission(platform: Platform): Admission {
  const limitTenants = createRateLimiter();
  const limitUnauthenticated = createRateLimiter();
  // Only refusals come from here, so that a flood stops short of Postgres. A key is never cached.
  const refusedUntil = new LRUCache<string, number>({ max: MAX_REMEMBERED_KEYS });

  async function identify({ authorization, browser }: Credentials): Promise<Identity> {
    if (browser) {
      const consoleSession = await findInForce(platform, 'consoleSession', browser.session);
      return { principal: principalOf(browser, consoleSession), consoleSession };
    }
    if (!authorization) return { principal: { role: 'anonymous' }, consoleSession: undefined };
    const key = /^bearer +(.+)$/i.exec(authorization)?.[1] ?? '';
    return { principal: await identifyKey(platform, key), consoleSession: undefined };
  }

  function secondsToWait(principal: Principal, { ip }: Caller, nowMs: number): number {
    if (principal.role === 'operator') return 0;
    if (!('tenant' in principal))
      return limitUnauthenticated(throttledIpOf(ip), UNAUTHENTICATED_RATE, nowMs);
    const { id, quotas } = principal.tenant;
    const perSecond = quotas.apiRequestsPerSecond;
    return limitTenants(id, { perSecond, burst: perSecond * BURST_SECONDS }, nowMs);
  }

  return async (credentials, caller) => {
    const secret = credentials.authorization ?? credentials.browser?.session;
    const sender = secret ? digest(secret) : caller.ip;
    let wait = Math.ceil(((refusedUntil.get(sender) ?? 0) - Date.now()) / 1000);
    if (wait > 0) throw rateLimited('Too many requests', wait);

    const { principal, consoleSession } = await identify(credentials);
    wait = secondsToWait(principal, caller, Date.now());
    if (wait > 0) {
      refusedUntil.set(sender, Date.now() + wait * 1000);
      throw rateLimited('Too many requests', wait);
    }
    if (consoleSession) await platform.directory.consoleSessions.renew(consoleSession);
    return {
      principal,
      consoleSession,
      confirmKey: async () =>
        checkAccess(allow.auditors.access, (await identify(credentials)).principal),
    };
  };
}
