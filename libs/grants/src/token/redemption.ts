import type { Draft, Grant } from '@grantlog/events';
import type { GrantType } from '@grantlog/tenancy';
import { Refusal } from '../refusal.ts';
import type { Answer, Decision, Ledger, TokenRequest } from '../grant-types/contract.ts';
import { firstTokens } from './grant-tokens.ts';

export function invalidGrant(description: string, reason?: string): Refusal {
  return new Refusal('invalid_grant', description, reason);
}

/** Another client's credential gets the same answer as one that never was (RFC 6749 §5.2). */
export function unknownCredential(name: string): Refusal {
  return invalidGrant(`The ${name} is unknown, has expired or belongs to another client`);
}

export async function assertGrantActive(ledger: Ledger, grant: Grant): Promise<void> {
  const inactiveReason = await ledger.whyGrantInactive(grant);
  if (inactiveReason === 'expired') throw invalidGrant('The grant has expired');
  if (inactiveReason) throw invalidGrant('The grant was revoked', inactiveReason);
}

/** RFC 9449 §5, §10. */
export function assertHolder({ thumbprint }: TokenRequest, boundTo: string | undefined): void {
  if (boundTo === undefined || boundTo === thumbprint) return;
  throw invalidGrant('The grant needs a DPoP proof by the key that it is bound to');
}

export function grantRevocation(
  { id: grantId, clientId, userId, expiresAt }: Grant,
  reason: 'client_request' | 'tenant_request' | 'code_reuse' | 'refresh_token_reuse',
): Draft {
  const data = { grantId, clientId, userId, reason, expiresAt };
  return { type: 'grantlog.grant.revoked.v1', data };
}

/** Trades a code for its grant's first tokens. A second use revokes them (RFC 6749 §4.1.2). */
export function redeem(
  request: TokenRequest,
  ledger: Ledger,
  grantType: GrantType,
  grant: Grant,
  { hash, expiresAt, nonce }: { hash: string; expiresAt: number; nonce?: string | undefined },
): Promise<Answer> {
  const { now, nowMs } = request.issuer;
  return ledger.spend(hash, async (uses): Promise<Decision> => {
    await assertGrantActive(ledger, grant);
    if (uses.length > 0) {
      const result = invalidGrant('The code was used before, so its tokens are now revoked');
      return { draft: grantRevocation(grant, 'code_reuse'), result };
    }
    if (expiresAt <= now) throw invalidGrant('The code has expired');
    const spend = { hash, firstSpentAtMs: nowMs, expiresAt };
    return firstTokens(request, ledger, grantType, grant, { spend, nonce });
  });
}
