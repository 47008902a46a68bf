import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createEvent } from '@grantlog/events';
import { consentTo } from '@grantlog/grants';
import { expect, test } from '@jest/globals';

const [CALENDAR, PAYROLL] = ['https://calendar.example', 'https://payroll.example'];
const MIGRATION = '../../../database/prisma/migrations/0009_consent_permissions/migration.sql';

export function consentsSuite({ replica, newTenant, newClient, newUser, by }) {
  async function setUp(settings = {}) {
    const { directory, context, stores } = replica();
    const { pool } = context.database;
    const { id } = await newTenant(directory);
    const define = (resource) =>
      directory.apis.create(id, { resource, name: 'API', scopes: ['read', 'write'] }, by);
    for (const resource of [CALENDAR, PAYROLL]) await define(resource);
    await newClient(directory, id, { id: 'app', ...settings });
    const user = await newUser(directory, id);
    const key = [id, user.id, 'app'];
    const load = () => directory.loadConsent(...key);
    let timeMs = 0;

    /** Stores what a replica of the first release stores for a grant, and nothing else. */
    async function giveOnOldReplica(scope, resources, { indexed = true } = {}) {
      const { rows } = await pool.query(
        `INSERT INTO consents AS s (tenant_id, user_id, client_id, client_version, given, scopes, resources, updated_at)
         SELECT $1, $2, $3, created_version, true, $4, $5, now() FROM clients WHERE tenant_id = $1 AND id = $3
         ON CONFLICT (tenant_id, user_id, client_id) DO UPDATE SET given = true,
           scopes = s.scopes || ARRAY(SELECT it FROM unnest($4::text[]) it WHERE it <> ALL (s.scopes)),
           resources = s.resources || ARRAY(SELECT it FROM unnest($5::text[]) it WHERE it <> ALL (s.resources))
         RETURNING epoch AS consent, client_version AS client`,
        [...key, scope, resources],
      );
      timeMs = Math.max(timeMs + 1, Date.now());
      const grant = { scope, resources, epochs: rows[0] };
      const draft = { type: 'grantlog.grant.authorized.v1', data: { grant } };
      const event = createEvent(draft, { id: randomUUID(), tenantId: id, timeMs, origin: by });
      const index = () =>
        pool.query(
          `INSERT INTO audit_grants (tenant_id, user_id, client_id, id, user_epoch, created_at, expires_at, json)
           VALUES ($1, $2, $3, $4, 0, $5, $5, $6)`,
          [...key, event.id, event.time, JSON.stringify(event)],
        );
      if (indexed) await index();
      return index;
    }

    async function give(scope, resources) {
      const tenant = await directory.loadTenantById(id);
      const asked = consentTo(tenant, { id: 'app' }, { scope, resources }, 'allowed');
      await directory.giveConsent(id, user.id, asked, by);
    }

    /** The scopes allowed, by API. */
    async function pairs() {
      const { scopes, apis } = (await load()).allowed;
      return { none: scopes, ...Object.fromEntries(apis.map((it) => [it.resource, it.scopes])) };
    }

    const withdraw = () => directory.withdrawConsent(...key, by);
    return { directory, pool, stores, id, define, load, give, giveOnOldReplica, withdraw, pairs };
  }

  test("the first release's consent with no API needs no other proof", async () => {
    const { giveOnOldReplica, pairs } = await setUp();
    await giveOnOldReplica(['openid', 'read'], [], { indexed: false });
    expect(await pairs()).toEqual({ none: ['openid', 'read'] });
  });

  test('its consent to an API counts once its grant is indexed, and outlasts that', async () => {
    const { pool, id, giveOnOldReplica, pairs } = await setUp();
    const index = await giveOnOldReplica(['openid', 'read'], [CALENDAR], { indexed: false });
    expect(await pairs()).toEqual({ none: ['openid'] });
    await index();
    expect(await pairs()).toEqual({ none: ['openid'], [CALENDAR]: ['read'] });
    await pool.query('DELETE FROM audit_grants WHERE tenant_id = $1', [id]);
    expect(await pairs()).toEqual({ none: ['openid'], [CALENDAR]: ['read'] });
  });

  test.each([
    [true, { none: [], [CALENDAR]: ['write'], [PAYROLL]: ['read'] }],
    [false, { none: [] }],
  ])(
    'a grant that it made with no page proves nothing (earlier ones kept: %s)',
    async (indexed, expected) => {
      const { giveOnOldReplica, pairs } = await setUp();
      await giveOnOldReplica(['write'], [CALENDAR], { indexed });
      await giveOnOldReplica(['read'], [PAYROLL], { indexed });
      await giveOnOldReplica(['write'], [PAYROLL]);
      expect(await pairs()).toEqual(expected);
    },
  );

  test('its grant proves nothing for an API that was defined again since', async () => {
    const { directory, id, define, giveOnOldReplica, pairs } = await setUp();
    await giveOnOldReplica(['read'], [CALENDAR]);
    await directory.apis.delete(id, CALENDAR, by);
    await define(CALENDAR);
    expect(await pairs()).toEqual({ none: [] });
  });

  test("its replicas add to today's pairs, and bring none back after a withdrawal", async () => {
    const { give, giveOnOldReplica, withdraw, pairs } = await setUp();
    await give(['write'], [CALENDAR]);
    await giveOnOldReplica(['read'], [PAYROLL]);
    expect(await pairs()).toEqual({ none: [], [CALENDAR]: ['write'], [PAYROLL]: ['read'] });

    await withdraw();
    await giveOnOldReplica(['read'], [CALENDAR]);
    await giveOnOldReplica(['write'], [PAYROLL]);
    expect(await pairs()).toEqual({ none: [], [CALENDAR]: ['read'], [PAYROLL]: ['write'] });
  });

  async function migrateRows(pool) {
    const sql = await readFile(new URL(MIGRATION, import.meta.url), 'utf8');
    for (const statement of sql.match(/^UPDATE[^;]+;/gm)) await pool.query(statement);
  }

  test('what it stored for a first-party client was never allowed by the user', async () => {
    const { directory, pool, id, load, giveOnOldReplica } = await setUp({ firstParty: true });
    await giveOnOldReplica(['read'], []);
    await migrateRows(pool);
    await directory.clients.update(id, 'app', { firstParty: false }, by);
    expect(await load()).toMatchObject({ allowed: undefined, implied: { scopes: ['read'] } });
  });

  test('a consent that outgrows its limit starts again from the latest request', async () => {
    const { give, load } = await setUp();
    const batch = (n) => Array.from({ length: 100 }, (_, index) => `s${n}.${index}`);
    for (let n = 0; n < 20; n++) await give(batch(n), []);
    expect((await load()).allowed.scopes).toHaveLength(2000);
    await give(batch(20), []);
    expect(await load()).toMatchObject({ scopes: batch(20), allowed: { scopes: batch(20) } });
  });

  test.each(['before', 'after'])(
    'a client that the first release registered %s the migration is invited if its event says so',
    async (when) => {
      const { directory, pool, stores, id } = await setUp();
      await directory.tenants.update(id, { registration: { mode: 'open' } }, by);
      const { secret } = await directory.initialAccessTokens.create(id, { name: 'Fleet' }, by);
      const metadata = { redirect_uris: ['https://app.example/cb'] };
      const posing = { ...by, userAgent: '"initialTokenId":"x"' };
      const ids = [];
      for (const initialToken of [secret, undefined]) {
        const made = await directory.registrations.create(id, { metadata, initialToken }, posing);
        ids.push(made.clientId);
      }
      const invited = () => Promise.all(ids.map((it) => directory.wasInvited(id, it)));
      await pool.query('UPDATE clients SET invited = NULL WHERE tenant_id = $1', [id]);
      expect(await invited()).toEqual([false, false]);

      await pool.query('CREATE TABLE IF NOT EXISTS audit_rest PARTITION OF audit_events DEFAULT');
      await pool.query(
        `WITH head AS (INSERT INTO audit_heads (tenant_id, last_seq) VALUES ($1, 0) RETURNING key)
         INSERT INTO audit_events (time, seq, tenant_key, id, type, json)
         SELECT now(), 0, key, it::json->>'id', it::json->>'type', it FROM head, unnest($2::text[]) it`,
        [id, stores.applied.map((event) => JSON.stringify(event))],
      );
      await (when === 'before' ? migrateRows(pool) : invited());
      await pool.query('DROP TABLE audit_rest');
      expect(await invited()).toEqual([true, false]);
    },
  );
}
