import { waitFor } from '@grantlog/local-stores';
import { expect, test } from '@jest/globals';
import { createDirectory } from '../index.ts';
import { removeUnusedClients } from './expiry.ts';
import { asking } from '../test-helpers/asking.ts';

const WEEK = 7 * 86_400;
const metadata = { redirect_uris: ['http://127.0.0.1/cb'], token_endpoint_auth_method: 'none' };

export function expirySuite({ replica, newTenant, newClient, newUser, by }) {
  async function setUp(registration = {}) {
    const { directory, stores, context } = replica({ limits: { maxClients: 1000 } });
    const { pool } = context.database;
    const { id } = await newTenant(directory, { registration: { mode: 'open', ...registration } });
    const register = (initialToken = undefined) =>
      directory.registrations.create(id, { metadata, initialToken }, by);
    return {
      ...{ directory, stores, context, pool, id, register },
      sweep: () => removeUnusedClients(context),
      pass: (seconds) =>
        pool.query(
          'UPDATE clients SET created_at = created_at - make_interval(secs => $2) WHERE tenant_id = $1',
          [id, seconds],
        ),
      left: async () => (await directory.clients.list(id, { limit: 1000 })).map((one) => one.id),
      /** Stores what a replica of the first release stores for a consent, and nothing else. */
      consent: (on, userId, clientId) =>
        on.query(
          `INSERT INTO consents (tenant_id, user_id, client_id, client_version, given, scopes, resources, updated_at)
           VALUES ($1, $2, $3, 2, true, '{}', '{}', now())`,
          [id, userId, clientId],
        ),
    };
  }
  const removals = ({ applied }, id) =>
    applied.filter(({ tenantid, type }) => tenantid === id && type.includes('client.deleted'));

  test('a client that no user used frees its place after a week, whatever it does', async () => {
    const { directory, stores, id, register, sweep, pass, left } = await setUp({ maxClients: 1 });
    const { clientId, token } = await register();
    await pass(WEEK - 600);
    await sweep();
    await expect(register()).rejects.toThrow('quota');

    const renamed = { ...metadata, client_id: clientId, client_name: 'Still here' };
    const request = { metadata: renamed, pastChanges: async () => [] };
    await directory.registrations.replace({ tenantId: id, clientId, token }, request, by);
    await directory.withdrawConsent(id, (await newUser(directory, id)).id, clientId, by);
    await pass(600);
    await sweep();
    expect(await left()).toEqual([]);
    expect(removals(stores, id)).toMatchObject([{ data: { clientId, reason: 'unused' } }]);
    await register();
  });

  test('a client stays if it was used or invited, or if no one can tell', async () => {
    const { directory, pool, id, register, sweep, pass, left, consent } = await setUp();
    const user = await newUser(directory, id);
    const { secret } = await directory.initialAccessTokens.create(id, { name: 'Partner' }, by);
    const kept = [await register(), await register(), await register(), await register(secret)];
    const [used, usedOnOldReplica, registeredOnOldReplica] = kept.map(({ clientId }) => clientId);
    const { client: own } = await newClient(directory, id);
    await register();

    await directory.withdrawConsent(id, user.id, used, by);
    await directory.giveConsent(id, user.id, asking(used, []), by);
    await consent(pool, user.id, usedOnOldReplica);
    await pool.query('UPDATE clients SET unused = DEFAULT WHERE id = $1', [registeredOnOldReplica]);
    await directory.users.erase(id, user.id, by);
    await pass(100 * WEEK);
    await sweep();
    expect(new Set(await left())).toEqual(new Set([own.id, ...kept.map((one) => one.clientId)]));
  });

  test('a consent that is being stored keeps its client', async () => {
    const { directory, pool, id, register, sweep, pass, left, consent } = await setUp();
    const [user, { clientId }] = [await newUser(directory, id), await register()];
    await pass(WEEK);
    const connection = await pool.connect();
    await connection.query('BEGIN');
    await consent(connection, user.id, clientId);
    await sweep().finally(() => connection.query('COMMIT').finally(() => connection.release()));
    await sweep();
    expect(await left()).toEqual([clientId]);
  });

  test('a restore keeps the clients whose use it may have forgotten', async () => {
    const { directory, register, sweep, pass, left } = await setUp();
    const { clientId } = await register();
    await pass(WEEK);
    await directory.reconcile({ readLog: async () => {}, revokeAll: false, report: () => {} });
    await sweep();
    expect(await left()).toEqual([clientId]);
  });

  test('0 turns it off, and neither an old file nor an old replica turns it on', async () => {
    const { directory, pool, id, register, sweep, pass, left } = await setUp();
    const apply = (registration) =>
      directory.configurations.apply(id, { tenant: { registration } }, {}, by);
    await apply({ mode: 'open', unusedClientSeconds: 0 });
    expect(await apply({ mode: 'open' })).toEqual([]);
    const { tenant } = await directory.configurations.export(id);
    expect(tenant.registration.unusedClientSeconds).toBe(0);
    // The first release refuses any other field here, and writes back only these.
    const { rows } = await pool.query('SELECT settings FROM tenants WHERE id = $1', [id]);
    const fields = Object.keys(rows[0].settings.registration).sort();
    expect(fields).toEqual(['maxClients', 'metadataDocuments', 'mode', 'scopes']);

    await register();
    await pass(100 * WEEK);
    await sweep();
    expect(await left()).toHaveLength(1);
    await directory.tenants.update(id, { registration: { unusedClientSeconds: null } }, by);
    await sweep();
    expect(await left()).toEqual([]);
  });

  test('replicas remove each client once, 100 at a time', async () => {
    const { context, stores, pool, id, register, pass, left } = await setUp();
    await register();
    await pool.query(
      `INSERT INTO clients SELECT (jsonb_populate_record(c, jsonb_build_object('id', n::text))).*
       FROM clients c, generate_series(1, 249) n WHERE tenant_id = $1`,
      [id],
    );
    await pass(WEEK);
    const replicas = [createDirectory(context), createDirectory(context)];
    for (const one of replicas) one.startUpkeep();
    await waitFor('the clients to go', async () => (await left()).length === 0).finally(() =>
      Promise.all(replicas.map((one) => one.close())),
    );
    // The relay applies an event again.
    const events = new Map(removals(stores, id).map((event) => [event.id, event.data]));
    const batches = Map.groupBy(events.values(), ({ configVersion }) => configVersion);
    expect([...batches.values()].map(({ length }) => length)).toEqual([100, 100, 50]);
  });

  test('a tenant that cannot be changed does not hold up the others', async () => {
    const both = [await setUp(), await setUp()];
    for (const [stuck, other] of [both, both.toReversed()]) {
      for (const { register, pass } of both) await register().then(() => pass(WEEK));
      const loggedVersion = async (tenantId) => (tenantId === stuck.id ? 1000 : 0);
      await removeUnusedClients(replica({ loggedVersion }).context);
      expect(await stuck.left()).not.toEqual([]);
      expect(await other.left()).toEqual([]);
    }
  });
}
