import type { Grant } from '@grantlog/events';
import type { InactiveReason } from '@grantlog/grants';
import { accessUnder, checkUser, scopeAtStake, underSettings } from '@grantlog/grants/token';
import type { Access, Granted, UserRefusal } from '@grantlog/grants/token';
import type { Client, GrantType } from '@grantlog/tenancy';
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

/** Besides revocations, these are reasons that pass when the tenant gives back what it took. */
export type UnusableReason =
  InactiveReason | UserRefusal | 'used' | 'grant_type_removed' | 'nothing_left';

export type Standing =
  { access: Access; reason?: undefined } | { access?: undefined; reason: UnusableReason };

async function standingUnder(
  { tenant, users }: Issuer,
  client: Client,
  grant: Grant,
): Promise<Standing> {
  const stake = { userId: grant.userId, scope: scopeAtStake(client, grant) };
  const { user, reason } = await checkUser(tenant, client, users, stake);
  if (reason) return { reason };
  const access = accessUnder(tenant, client, grant, user);
  return access ? { access } : { reason: 'nothing_left' };
}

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
  if ('id' in grant) return standingUnder(issuer, client, grant);
  const access = underSettings(issuer.tenant, client, grant);
  return access ? { access } : { reason: 'nothing_left' };
}
