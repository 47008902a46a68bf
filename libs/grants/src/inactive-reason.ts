import type { AccessToken, Ancestor, Epochs, Grant, Session } from '@grantlog/events';
import { isDocumentId, isDomainRemoved, type Client, type Tenant } from '@grantlog/tenancy';
import { asAncestor, delegationsOf, isSignedWithSecret } from './lineage.ts';
import { isDefinedAgain } from './token/resources.ts';

/** Why a credential that was issued is not active. */
export type InactiveReason =
  | 'expired'
  | 'token_revoked'
  | 'grant_revoked'
  | 'session_ended'
  | 'original_token_ended'
  | 'key_revoked'
  | 'domain_removed'
  | 'api_redefined'
  | 'consent_withdrawn'
  | 'user_cut_off'
  | 'client_cut_off'
  | 'tenant_cut_off';

/** The epochs of a user, and of their consent to one client. */
export interface UserEpochs {
  userEpoch: number;
  consentEpoch: number;
}

/** Something that a client holds, and that nothing but an epoch revokes. */
export interface Holding {
  clientId: string;
  /** Absent from the device requests and pushed requests of the first release. */
  epochs?: Epochs | undefined;
}

/** All that is needed to tell whether one credential was revoked. */
export interface RevocationState extends UserEpochs {
  now: number;
  tenant: Tenant;
  clients: ReadonlyMap<string, Client | undefined>;
  /** Of the hashes and ids that the credential names, those that were revoked. */
  revoked: ReadonlySet<string>;
  /** The current epochs for each of a token's `delegationsOf`, in their order. */
  delegations: readonly UserEpochs[];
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
  if (isDomainRemoved(state.tenant, token.domain)) return 'domain_removed';
  const cutOff = clientRevocation(token.clientId, token.clientEpoch, state);
  if (cutOff || !isSignedWithSecret(token)) return cutOff;
  const current = state.clients.get(token.clientId)?.signingEpoch ?? 0;
  return (token.signingEpoch ?? 0) < current ? 'key_revoked' : undefined;
}

function delegationRevocation(
  token: AccessToken,
  state: RevocationState,
): InactiveReason | undefined {
  for (const [index, { userEpoch, consentEpoch }] of delegationsOf(token).entries()) {
    const current = state.delegations[index];
    if (!current || userEpoch < current.userEpoch) return 'user_cut_off';
    if (consentEpoch < current.consentEpoch) return 'consent_withdrawn';
  }
  return undefined;
}

export function holdingInactiveReason(
  { clientId, epochs = { tenant: Infinity, client: Infinity } }: Holding,
  state: RevocationState,
): InactiveReason | undefined {
  return ownerRevocation(epochs, state) ?? clientRevocation(clientId, epochs.client, state);
}

export function accessTokenInactiveReason(
  token: AccessToken,
  state: RevocationState,
): InactiveReason | undefined {
  if (token.expiresAt <= state.now) return 'expired';
  if (token.grantId !== undefined && state.revoked.has(token.grantId)) return 'grant_revoked';
  const reason =
    ownerRevocation(token.epochs, state) ??
    tokenRevocation(asAncestor(token), state) ??
    delegationRevocation(token, state);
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
  if (isDomainRemoved(state.tenant, grant.domain)) return 'domain_removed';
  return holdingInactiveReason(grant, state);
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
