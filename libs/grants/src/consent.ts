import type { Client, Tenant } from '@grantlog/tenancy';
import { permissionsOf, type AskedAccess, type Permissions } from './permissions.ts';

/** What a user has allowed a client. It stays after it is withdrawn, to keep its epoch. */
export interface Consent {
  clientId: string;
  given: boolean;
  /** Every scope and every API so far. These do not say which went with which, so no rule reads them. */
  scopes: readonly string[];
  resources: readonly string[];
  /** What the user agreed to, on a page or by giving the client their password. */
  allowed?: Permissions | undefined;
  /** What the client got with no page, as a first-party client. It spares no page once that ends. */
  implied?: Permissions | undefined;
  /** Grants from a lower epoch are revoked. With no consent on record, it is 0. */
  epoch: number;
  /** Seconds since 1970. */
  updatedAt: number;
}

/** What one request adds to a consent. */
export interface NewConsent extends Pick<Consent, 'clientId' | 'scopes' | 'resources'> {
  kind: 'allowed' | 'implied';
  permissions: Permissions;
}

export function consentTo(
  { apis }: Tenant,
  client: Client,
  access: AskedAccess,
  kind: NewConsent['kind'],
): NewConsent {
  const { scope: scopes, resources } = access;
  return { clientId: client.id, scopes, resources, kind, permissions: permissionsOf(apis, access) };
}
