import type { User, UserAccess } from '@grantlog/accounts';
import type { Origin } from '@grantlog/events';
import type { Consent, NewConsent } from '@grantlog/grants';
import type { Client, Tenant } from '@grantlog/tenancy';
import type { Factors } from './factors/factors.ts';
import type { OwnAccounts } from './users/own-account.ts';

export interface Account {
  user: User;
  passwordHash: string;
}

/**
 * What the OAuth endpoints and the pages need of the directory. Nothing here is cached. A database
 * that is down gives an `UnavailableError`. A change has reached token state when it resolves.
 */
export interface IssuerDirectory {
  /** One consistent snapshot, with its version. */
  loadTenant(slug: string): Promise<Tenant | undefined>;
  loadTenantById(tenantId: string): Promise<Tenant | undefined>;
  loadClient(tenantId: string, clientId: string): Promise<Client | undefined>;
  /** Whether any enabled client of the tenant allows this browser origin. */
  allowsOrigin(tenantId: string, origin: string): Promise<boolean>;
  /** Whether the client is known to have registered with an initial access token. */
  wasInvited(tenantId: string, clientId: string): Promise<boolean>;

  loadUser(tenantId: string, userId: string): Promise<User | undefined>;
  /** The user with their groups, roles and permissions: one consistent snapshot, with its versions. */
  loadUserAccess(tenantId: string, userId: string): Promise<UserAccess | undefined>;
  /** By e-mail address or username, in any case. */
  findAccount(tenantId: string, login: string): Promise<Account | undefined>;
  /** Replaces the hash, unless the password has changed meanwhile. */
  upgradePasswordHash(tenantId: string, account: Account, passwordHash: string): Promise<void>;

  ownAccounts: OwnAccounts;
  factors: Factors;

  loadConsent(tenantId: string, userId: string, clientId: string): Promise<Consent | undefined>;
  /** Those that were not withdrawn, the latest first. */
  listConsents(tenantId: string, userId: string): Promise<Consent[]>;
  /** Adds to what is remembered. Writes nothing when it adds nothing. Gives the consent's epoch. */
  giveConsent(
    tenantId: string,
    userId: string,
    consent: NewConsent,
    origin: Origin,
  ): Promise<number>;
  /** Also revokes every grant of the user to that client. */
  withdrawConsent(
    tenantId: string,
    userId: string,
    clientId: string,
    origin: Origin,
  ): Promise<void>;
}
