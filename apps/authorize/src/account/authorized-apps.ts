import type { Consent } from '@grantlog/grants';
import { whyHoldingInactive, type Issuer } from '@grantlog/issuer';
import type { Client } from '@grantlog/tenancy';
import { exchangerOf, sets } from '@grantlog/token-state';

const MAX_EXCHANGERS = 1000;

export interface AuthorizedApp {
  client: Pick<Client, 'id' | 'name' | 'source'>;
  /** Absent for an app that has only tokens from an exchange. */
  consent: Consent | undefined;
}

/** A client with a metadata document is named by its URL, which needs no fetch. */
async function appOf(issuer: Issuer, id: string, consent?: Consent): Promise<AuthorizedApp> {
  const client = await issuer.client(id);
  return { consent, client: client ?? { id, name: id, source: 'metadata_document' } };
}

/** The clients with an unexpired token of the user from an exchange, unless they were revoked. */
async function exchangerIds(issuer: Issuer, userId: string): Promise<string[]> {
  const members = await issuer.platform.state.members(issuer.tenant.id, sets.exchangers(userId));
  const all = members.slice(-MAX_EXCHANGERS).map(exchangerOf);
  const reasons = await Promise.all(all.map((one) => whyHoldingInactive(issuer, one, userId)));
  return all.filter((_, index) => !reasons[index]).map(({ clientId }) => clientId);
}

/** The apps that a user can revoke: those with a consent, then those that exchange tokens. */
export async function authorizedApps(issuer: Issuer, userId: string): Promise<AuthorizedApp[]> {
  const consents = await issuer.platform.directory.listConsents(issuer.tenant.id, userId);
  const others = new Set(await exchangerIds(issuer, userId));
  for (const { clientId } of consents) others.delete(clientId);
  return Promise.all([
    ...consents.map((consent) => appOf(issuer, consent.clientId, consent)),
    ...[...others].sort().map((id) => appOf(issuer, id)),
  ]);
}
