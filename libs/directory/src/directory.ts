import type { Transaction } from '@grantlog/database';
import { startLoop, type Loop } from '@grantlog/runtime';
import { groupsOf, type Groups } from './access/groups.ts';
import { membershipsOf, type Memberships } from './access/memberships.ts';
import { rolesOf, type Roles } from './access/roles.ts';
import { loadUserAccess } from './access/user-access.ts';
import { apiKeysOf, type ApiKeys } from './api-keys.ts';
import { apisOf, type Apis } from './apis.ts';
import { clientsOf, type Clients } from './clients/clients.ts';
import {
  initialAccessTokensOf,
  type InitialAccessTokens,
} from './clients/initial-access-tokens.ts';
import { wasInvited } from './clients/invitation.ts';
import { loadClient } from './clients/record.ts';
import { originLookup } from './clients/origins.ts';
import { registrationsOf, type Registrations } from './clients/registrations.ts';
import { commit, type Emit } from './commit.ts';
import { configurationsOf, type Configurations } from './configuration.ts';
import { adminsOf, type Admins } from './console/admins.ts';
import { consoleSessionsOf } from './console/sessions.ts';
import type { ConsoleSessions } from './console/sessions.ts';
import type { Author, Context, DirectoryOptions } from './context.ts';
import { domainsOf, type Domains } from './domains/domains.ts';
import { factorsOf } from './factors/factors.ts';
import type { IssuerDirectory } from './issuer-directory.ts';
import { inTurns } from './lookup-turns.ts';
import { signingKeysOf, type SigningKeys } from './keys/signing-keys.ts';
import { mailQueueOf, type MailQueue } from './mail/mail-queue.ts';
import { invitationsOf, type Invitations } from './links/invitations.ts';
import { linksOf, type Links } from './links/links.ts';
import { tenantMailOf, type TenantMail } from './mail/tenant-mail.ts';
import { checkMasterKey } from './master-key.ts';
import { outboxDepth, outboxSpan, relayOutbox, type OutboxSpan } from './relay.ts';
import { revokeForGap, type GapRevocation } from './restore/gaps.ts';
import { countOutdated, reconcile, type Reconciling } from './restore/reconcile.ts';
import { tenantLoader } from './tenants/snapshot.ts';
import { tenantsOf, type Tenants } from './tenants/tenants.ts';
import { createTurns } from './turns.ts';
import { startChores } from './upkeep.ts';
import { consentsOf } from './users/consents.ts';
import { ownAccountsOf } from './users/own-account.ts';
import { findAccount, loadUser, upgradePasswordHash } from './users/record.ts';
import { usersOf, type Users } from './users/users.ts';

/**
 * Input is checked here, and one that cannot be taken gives an `InputError`. In a patch, a field
 * that is absent stays and one that is null goes back to its default.
 */
export interface Directory extends IssuerDirectory {
  tenants: Tenants;
  apiKeys: ApiKeys;
  clients: Clients;
  apis: Apis;
  domains: Domains;
  signingKeys: SigningKeys;
  users: Users;
  links: Links;
  invitations: Invitations;
  roles: Roles;
  groups: Groups;
  memberships: Memberships;
  initialAccessTokens: InitialAccessTokens;
  registrations: Registrations;
  configurations: Configurations;
  mail: TenantMail;
  mailQueue: MailQueue;
  admins: Admins;
  consoleSessions: ConsoleSessions;

  /** Commits a change to another lib's tables together with the events that it emits. */
  commit<T>(
    tenantId: string,
    author: Author,
    work: (tx: Transaction, emit: Emit) => Promise<T>,
  ): Promise<T>;
  /** True once all that was committed before the call is in the log. If false, call it again. */
  relayOutbox(): Promise<boolean>;
  outboxDepth(): Promise<number>;
  outboxSpan(): Promise<OutboxSpan>;
  /** Throws a `DecryptionError` when the database was encrypted under another master key. */
  checkMasterKey(): Promise<void>;
  /** How many tenants are older here than in token state, as after a restore. Walks them all. */
  countOutdated(): Promise<number>;
  /** Repeats in a restored database the revocations that only the log still has. */
  reconcile(options: Reconciling): Promise<void>;
  /** Revokes all tokens and sessions, once, for a gap in the log. */
  revokeForGap(revocation: GapRevocation): Promise<void>;
  /** Relays the outbox, rotates keys, removes what has expired and indexes users until `close`. */
  startUpkeep(): void;
  /** Ends the background work. The database stays open. */
  close(): Promise<void>;
}

const RELAY_INTERVAL_MS = 1000;

function issuerDirectoryOf(context: Context): IssuerDirectory {
  return {
    ...consentsOf(context),
    factors: factorsOf(context),
    loadTenant: tenantLoader(context, 'slug'),
    loadTenantById: tenantLoader(context, 'id'),
    loadClient: inTurns('clients', (tenantId, id) => loadClient(context, tenantId, id)),
    allowsOrigin: originLookup(context),
    wasInvited: (tenantId, clientId) => wasInvited(context, tenantId, clientId),
    loadUser: (tenantId, userId) => loadUser(context, tenantId, userId),
    loadUserAccess: inTurns('users', (tenantId, id) => loadUserAccess(context, tenantId, id)),
    findAccount: (tenantId, login) => findAccount(context, tenantId, login),
    upgradePasswordHash: (...args) => upgradePasswordHash(context, ...args),
    ownAccounts: ownAccountsOf(context),
  };
}

export function createDirectory(options: DirectoryOptions): Directory {
  const { logger } = options;
  let relay: Loop | undefined;
  let chores: Loop[] | undefined;
  let closed = false;

  // Any process that commits an event also relays, so none depends on another being up.
  function wakeRelay(): void {
    if (closed) return;
    relay?.wake();
    relay ??= startLoop(
      { name: 'Relaying the outbox', intervalMs: RELAY_INTERVAL_MS, logger },
      async (signal) => void (await relayOutbox(options, signal)),
    );
  }
  const context: Context = { ...options, wakeRelay, inTurn: createTurns() };

  return {
    ...issuerDirectoryOf(context),
    tenants: tenantsOf(context),
    apiKeys: apiKeysOf(context),
    clients: clientsOf(context),
    apis: apisOf(context),
    domains: domainsOf(context),
    signingKeys: signingKeysOf(context),
    users: usersOf(context),
    links: linksOf(context),
    invitations: invitationsOf(context),
    roles: rolesOf(context),
    groups: groupsOf(context),
    memberships: membershipsOf(context),
    initialAccessTokens: initialAccessTokensOf(context),
    registrations: registrationsOf(context),
    configurations: configurationsOf(context),
    mail: tenantMailOf(context),
    mailQueue: mailQueueOf(context),
    admins: adminsOf(context),
    consoleSessions: consoleSessionsOf(context),
    commit: (tenantId, author, work) => commit(context, tenantId, author, work),
    relayOutbox: () => relayOutbox(options),
    outboxDepth: () => outboxDepth(options),
    outboxSpan: () => outboxSpan(options),
    checkMasterKey: () => checkMasterKey(options),
    countOutdated: () => countOutdated(context),
    reconcile: (reconciling) => reconcile(context, reconciling),
    revokeForGap: (revocation) => revokeForGap(context, revocation),
    startUpkeep() {
      wakeRelay();
      chores ??= startChores(context);
    },
    async close() {
      closed = true;
      await Promise.all([...(chores ?? []), relay].map(async (loop) => loop?.stop()));
    },
  };
}
