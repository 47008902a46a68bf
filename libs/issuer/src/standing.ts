import type { Grant } from '@grantlog/events';
import type { InactiveReason } from '@grantlog/grants';
import { accessUnder, type Access, type Granted } from '@grantlog/grants/token';
import type { GrantType } from '@grantlog/tenancy';
import { findClient } from './clients/find-client.ts';
import { whyGrantInactive } from './credential-status.ts';
import type { Issuer } from './issuer.ts';
import { usesOf } from './spending.ts';

/** A code, a device code or a refresh token. */
export interface Redeemable {
  grantType: GrantType;
  hash: string;
  clientId: string;
  expiresAt: number;
  /** What a device has asked for, until its user has answered. */
  grant: Grant | Granted;
}

/** The last two are no revocation: they pass when the tenant gives back what it took. */
export type UnusableReason = InactiveReason | 'used' | 'grant_type_removed' | 'nothing_left';

export type Standing =
  { access: Access; reason?: undefined } | { access?: undefined; reason: UnusableReason };

/** What the token endpoint would give for a credential, or why nothing. It spends nothing. */
export async function standingOf(issuer: Issuer, credential: Redeemable): Promise<Standing> {
  const { grantType, hash, clientId, expiresAt, grant } = credential;
  const [inactiveReason, uses] = await Promise.all([
    'id' in grant ? whyGrantInactive(issuer, grant) : undefined,
    usesOf(issuer, hash),
  ]);
  if (inactiveReason) return { reason: inactiveReason };
  if (uses.length > 0) return { reason: 'used' };
  if (expiresAt <= issuer.now) return { reason: 'expired' };
  if (issuer.tenant.suspended) return { reason: 'tenant_cut_off' };
  const client = await findClient(issuer, clientId);
  if (!client) return { reason: 'client_cut_off' };
  if (!client.grantTypes.includes(grantType)) return { reason: 'grant_type_removed' };
  const access = accessUnder(issuer.tenant, client, grant);
  return access ? { access } : { reason: 'nothing_left' };
}
