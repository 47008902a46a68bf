import { randomUUID } from 'node:crypto';
import { connectDatabase, migrate } from '@grantlog/database';
import { parseEvent } from '@grantlog/events';
import { createCipher } from '@grantlog/keys';
import { startPostgres, waitFor } from '@grantlog/local-stores';
import { UnavailableError } from '@grantlog/runtime';
import { afterAll, beforeAll, describe } from '@jest/globals';
import { accessSuite } from './access/access.suite.ts';
import { expirySuite } from './clients/expiry.suite.ts';
import { originsSuite } from './clients/origins.suite.ts';
import { consoleSuite } from './console/console.suite.ts';
import { domainsSuite } from './domains/domains.suite.ts';
import { factorsSuite } from './factors/factors.suite.ts';
import { createDirectory } from './index.ts';
import { keysSuite } from './keys/keys.suite.ts';
import { lookupsSuite } from './lookups.suite.ts';
import { mailSuite } from './mail/mail.suite.ts';
import { outboxSuite } from './outbox.suite.ts';
import { recordsSuite } from './records.suite.ts';
import { restoredAccessSuite } from './restore/access.suite.ts';
import { secretSuite } from './tenants/secret.suite.ts';
import { usedSlugsSuite } from './tenants/used-slugs.suite.ts';
import { createTurns } from './turns.ts';
import { consentsSuite } from './users/consents.suite.ts';
import { searchSuite } from './users/search.suite.ts';
import { transferSuite } from './users/transfer.suite.ts';

const quiet = () => undefined;
const logger = { debug: quiet, info: quiet, warn: quiet, error: quiet };
const by = { actor: { type: 'apiKey', id: 'key-1' } };
const HASH = `$2b$04$${'a'.repeat(53)}`;
const LIMITS = {
  maxAccessTokenSeconds: 86_400,
  maxGrantSeconds: 90 * 86_400,
  jwksMaxAgeSeconds: 3600,
  maxClients: 100,
  maxUsers: 100,
  oauthRequestsPerSecond: 100,
  apiRequestsPerSecond: 100,
};
let postgres, database;

beforeAll(async () => {
  postgres = await startPostgres();
  await migrate({ url: postgres.url, logger });
  database = connectDatabase({ url: postgres.url, logger, statementTimeoutMs: 60_000 });
  await database.prisma();
});
afterAll(async () => {
  await database.close();
  await postgres.stop();
});

/** A directory with no background work, whose token state and log are lists that can be down. */
function replica({ cipher = createCipher('master'), limits = {}, ...others } = {}) {
  const stores = {
    applied: [],
    logged: [],
    version: 0,
    stateDown: false,
    logDown: false,
    types: (list, tenantId) =>
      stores[list].filter(({ tenantid }) => tenantid === tenantId).map(({ type }) => type),
  };
  const into = (list, down) => async (event) => {
    if (stores[down]) throw new UnavailableError('The store is down');
    stores[list].push(parseEvent(JSON.stringify(event)));
  };
  const context = {
    database,
    cipher,
    logger,
    limits: { ...LIMITS, ...limits },
    applyEvent: into('applied', 'stateDown'),
    changesState: () => true,
    appendEvent: into('logged', 'logDown'),
    loggedVersion: async () => stores.version,
    loggedUserVersions: async (_, userIds) => userIds.map(() => 0),
    inTurn: createTurns(),
    wakeRelay: quiet,
    ...others,
  };
  const directory = createDirectory(context);
  void directory.close();
  return { directory, stores, context };
}

const fixtures = {
  by,
  HASH,
  replica,
  drain: (directory) => waitFor('the outbox to drain', () => directory.relayOutbox()),
  async newTenant(directory, input = {}) {
    const given = { slug: randomUUID(), name: 'Acme', signingAlgorithms: ['ES256'], ...input };
    const { tenant, apiKey } = await directory.tenants.create(given, by);
    return { id: tenant.id, slug: tenant.slug, apiKey };
  },
  newClient: (directory, id, input = {}) =>
    directory.clients.create(id, { name: 'Job', grantTypes: ['client_credentials'], ...input }, by),
  newUser: (directory, id, input = {}) =>
    directory.users.create(
      id,
      { email: `${randomUUID()}@example.com`, passwordHash: HASH, ...input },
      by,
    ),
};

describe('the outbox', () => outboxSuite(fixtures));
describe('tenants, clients and users', () => recordsSuite(fixtures));
describe('users from other servers', () => transferSuite(fixtures));
describe('searching users', () => searchSuite(fixtures));
describe('consents', () => consentsSuite(fixtures));
describe('look-ups that anyone can ask for', () => lookupsSuite(fixtures));
describe('browser origins', () => originsSuite(fixtures));
describe("a tenant's secret", () => secretSuite(fixtures));
describe('domains', () => domainsSuite(fixtures));
describe('used slugs', () => usedSlugsSuite(fixtures));
describe('clients that were never used', () => expirySuite(fixtures));
describe('groups and roles', () => accessSuite(fixtures));
describe('groups and roles after a restore', () => restoredAccessSuite(fixtures));
describe('factors', () => factorsSuite(fixtures));
describe('admins and console sessions', () => consoleSuite(fixtures));
describe('mail and links', () => mailSuite(fixtures));
// Last, because it ends by replacing the master key.
describe('keys', () => keysSuite(fixtures));
