import type { AccessToken, Ancestor, Epochs, Grant, Session } from '@grantlog/events';
import { isDocumentId, type Client, type Tenant } from '@grantlog/tenancy';
import { isDefinedAgain } from './token/resources.ts';

/** Why a credential that was issued is not active. */
export type InactiveReason =
  | 'expired'
  | 'token_revoked'
  | 'grant_revoked'
  | 'session_ended'
  | 'original_token_ended'
  | 'key_revoked'
  | 'api_redefined'
  | 'consent_withdrawn'
  | 'user_cut_off'
  | 'client_cut_off'
  | 'tenant_cut_off';

/** All that is needed to tell whether one credential was revoked. */
export interface RevocationState {
  now: number;
  tenant: Tenant;
  clients: ReadonlyMap<string, Client | undefined>;
  /** Of the hashes and ids that the credential names, those that were revoked. */
  revoked: ReadonlySet<string>;
  userEpoch: number;
  consentEpoch: number;
}

function ownerRevocation(
  epochs: Omit<Epochs, 'client'>,
  state: RevocationState,
): InactiveReason | undefined {
  if (state.tenant.suspended || epochs.tenant < state.tenant.epoch) return 'tenant_cut_off';
  if ((epochs.user ?? 0) < state.userEpoch) return 'user_cut_off';
  if ((epochs.consent ?? 0) < state.consentEpoch) return 'consent_withdrawn';
  return undefined;
}

function clientRevocation(
  id: string,
  epoch: number,
  { clients, tenant }: RevocationState,
): InactiveReason | undefined {
  const client = isDocumentId(id)
    ? { disabled: !tenant.registration.metadataDocuments, epoch: tenant.documentEpoch }
    : clients.get(id);
  return !client || client.disabled || epoch < client.epoch ? 'client_cut_off' : undefined;
}

function tokenRevocation(token: Ancestor, state: RevocationState): InactiveReason | undefined {
  if (state.revoked.has(token.hash)) return 'token_revoked';
  if (token.keyId !== undefined && !state.tenant.keys.some(({ id }) => id === token.keyId)) {
    return 'key_revoked';
  }
  return clientRevocation(token.clientId, token.clientEpoch, state);
}

/** How a token appears in the lineage of those exchanged from it. */
export function asAncestor({ hash, clientId, epochs, keyId }: AccessToken): Ancestor {
  return { hash, clientId, clientEpoch: epochs.client, keyId };
}

export function accessTokenInactiveReason(
  token: AccessToken,
  state: RevocationState,
): InactiveReason | undefined {
  if (token.expiresAt <= state.now) return 'expired';
  if (token.grantId !== undefined && state.revoked.has(token.grantId)) return 'grant_revoked';
  const reason = ownerRevocation(token.epochs, state) ?? tokenRevocation(asAncestor(token), state);
  if (reason) return reason;
  const ancestorRevoked = token.lineage?.some((ancestor) => tokenRevocation(ancestor, state));
  if (ancestorRevoked) return 'original_token_ended';
  const isStale = token.audience.some((name) => isDefinedAgain(state.tenant, name, token.epochs));
  return isStale ? 'api_redefined' : undefined;
}

export function grantInactiveReason(
  grant: Grant,
  state: RevocationState,
): InactiveReason | undefined {
  if (grant.expiresAt <= state.now) return 'expired';
  if (state.revoked.has(grant.id)) return 'grant_revoked';
  return (
    ownerRevocation(grant.epochs, state) ??
    clientRevocation(grant.clientId, grant.epochs.client, state)
  );
}

export function sessionInactiveReason(
  session: Session,
  state: RevocationState,
): InactiveReason | undefined {
  if (session.expiresAt <= state.now) return 'expired';
  const { revoked } = state;
  if (revoked.has(session.id) || revoked.has(session.hash)) return 'session_ended';
  return ownerRevocation(session.epochs, state);
}
