import { LINK_LIMITS, type LinkPurpose } from '@grantlog/accounts';
import type { Issuer } from '@grantlog/issuer';
import { derive } from '@grantlog/keys';
import { throttledIpOf } from '@grantlog/runtime';
import { countAttempt } from '@grantlog/token-state';

function count({ tenant, platform }: Issuer, subject: string, limit: number): Promise<number> {
  const key = `f:${derive(tenant.secret, 'link requests', subject)}`;
  const windowMs = LINK_LIMITS.seconds * 1000;
  return countAttempt(platform.state, tenant.id, { key, limit, windowMs }, 1);
}

/** Counts a request of the caller's IP address. Gives 0, or the seconds to wait. */
export function countForCaller(issuer: Issuer, what: LinkPurpose | 'code'): Promise<number> {
  const { linkRequestsPerAddress } = issuer.platform.settings;
  return count(issuer, `${what} ${throttledIpOf(issuer.caller.ip)}`, linkRequestsPerAddress);
}

/** A caller who is over their own limit takes nothing from the tenant's. */
export async function countLinkRequest(issuer: Issuer, purpose: LinkPurpose): Promise<number> {
  const wait = await countForCaller(issuer, purpose);
  return wait > 0 ? wait : count(issuer, purpose, issuer.platform.settings.linkRequestsPerTenant);
}
