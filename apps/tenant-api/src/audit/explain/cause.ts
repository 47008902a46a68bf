import type { Ancestor, Delegation, Epochs, GrantlogEvent } from '@grantlog/events';
import {
  asAncestor,
  delegationsOf,
  isSignedWithSecret,
  type InactiveReason,
} from '@grantlog/grants';
import type { UnusableReason } from '@grantlog/issuer';
import type { Credential } from './credential.ts';

/** A device code can also have been refused, and a client's metadata document gone bad. */
export type Reason = UnusableReason | 'denied' | 'client_document_invalid';

/** A credential, or a whole grant. */
export type Revocable = Omit<Credential, 'kind' | 'hash'> & { hash?: string };

function revokesClientTokens(
  { type, data }: GrantlogEvent,
  clientId: string,
  epoch: number,
): boolean {
  const revokes =
    type === 'grantlog.client.disabled.v1' ||
    type === 'grantlog.client.revoked.v1' ||
    type === 'grantlog.client.deleted.v1';
  return revokes && data.clientId === clientId && data.configVersion > epoch;
}

function removesDomain({ type, data }: GrantlogEvent, domain: Ancestor['domain']): boolean {
  const isRemoval = type === 'grantlog.domain.removed.v1';
  return isRemoval && data.domain === domain?.name && data.configVersion > domain.epoch;
}

function tokenRevokedBy(event: GrantlogEvent, token: Ancestor): InactiveReason | undefined {
  const { type, data } = event;
  if (type === 'grantlog.token.revoked.v1' && data.hash === token.hash) return 'token_revoked';
  if (type === 'grantlog.key.revoked.v1' && data.keyId === token.keyId) return 'key_revoked';
  if (removesDomain(event, token.domain)) return 'domain_removed';
  if (type === 'grantlog.client.updated.v1' && data.changed.includes('signingSecret')) {
    const signedByIt = data.clientId === token.clientId && isSignedWithSecret(token);
    return signedByIt && data.configVersion > (token.signingEpoch ?? 0) ? 'key_revoked' : undefined;
  }
  return revokesClientTokens(event, token.clientId, token.clientEpoch)
    ? 'client_cut_off'
    : undefined;
}

function delegationRevokedBy(
  { data }: GrantlogEvent,
  delegation: Delegation,
): InactiveReason | undefined {
  const { userId, clientId, userEpoch, consentEpoch } = delegation;
  if (!('userId' in data) || data.userId !== userId) return undefined;
  if ('userEpoch' in data) return (data.userEpoch ?? 0) > userEpoch ? 'user_cut_off' : undefined;
  const covers = 'consentEpoch' in data && data.clientId === clientId;
  return covers && data.consentEpoch > consentEpoch ? 'consent_withdrawn' : undefined;
}

/** How an event revoked a credential, if it did. Token state decides; this finds the cause. */
export function revocationBy(event: GrantlogEvent, credential: Revocable): Reason | undefined {
  const { type, data } = event;
  const { accessToken, grant, hash, clientId, userId, grantId } = credential;
  const epochs: Epochs = (accessToken ?? grant ?? credential.device)?.epochs ?? {
    tenant: 0,
    client: 0,
  };
  for (const delegation of accessToken ? delegationsOf(accessToken) : []) {
    const reason = delegationRevokedBy(event, delegation);
    if (reason) return reason;
  }

  switch (type) {
    case 'grantlog.grant.revoked.v1':
      return data.grantId === grantId ? 'grant_revoked' : undefined;
    case 'grantlog.grant.denied.v1':
      return data.device && data.device.hash === hash ? 'denied' : undefined;
    case 'grantlog.tenant.suspended.v1':
    case 'grantlog.tenant.revoked.v1':
      return data.configVersion > epochs.tenant ? 'tenant_cut_off' : undefined;
    case 'grantlog.consent.withdrawn.v1': {
      const consented = accessToken?.lineage?.[0]?.clientId ?? clientId;
      const covers = data.userId === userId && data.clientId === consented;
      return covers && data.consentEpoch > (epochs.consent ?? 0) ? 'consent_withdrawn' : undefined;
    }
  }
  if ('userEpoch' in data && data.userId === userId && (data.userEpoch ?? 0) > (epochs.user ?? 0)) {
    return 'user_cut_off';
  }
  if (removesDomain(event, grant?.domain)) return 'domain_removed';
  if (!accessToken)
    return revokesClientTokens(event, clientId, epochs.client) ? 'client_cut_off' : undefined;
  const original = accessToken.lineage?.some((ancestor) => tokenRevokedBy(event, ancestor));
  return (
    tokenRevokedBy(event, asAncestor(accessToken)) ??
    (original ? 'original_token_ended' : undefined)
  );
}

export function usesUp({ type, data }: GrantlogEvent, { hash }: Credential): boolean {
  return type !== 'grantlog.spend.voided.v1' && 'spend' in data && data.spend?.hash === hash;
}
