import { digest, verifyPassword, verifySecret } from '@grantlog/keys';
import { expect, test } from '@jest/globals';
import { asking } from './test-helpers/asking.ts';

const refused = (promise, code, field) => expect(promise).rejects.toMatchObject({ code, field });

export function recordsSuite({ replica, newTenant, newClient, newUser, by, HASH }) {
  async function setUp() {
    const { directory, context } = replica();
    return { directory, pool: context.database.pool, ...(await newTenant(directory)) };
  }

  test('concurrent changes get a version each and cannot pass a quota', async () => {
    const { directory, id } = await setUp();
    await directory.tenants.setQuotas(id, { maxClients: 2, maxUsers: 2 }, by);
    const made = await Promise.allSettled(
      [1, 2, 3].flatMap(() => [
        newClient(replica().directory, id),
        newUser(replica().directory, id),
      ]),
    );
    expect(made.flatMap(({ reason }) => reason?.code ?? [])).toEqual(['CONFLICT', 'CONFLICT']);
    expect(await directory.tenants.get(id)).toMatchObject({ version: 4, userCount: 2 });
  });

  test('revoking all tokens sets the epoch to the new version, and resuming does not lower it', async () => {
    const { directory, id } = await setUp();
    await directory.tenants.suspend(id, by);
    await directory.tenants.resume(id, by);
    await directory.tenants.update(id, { name: 'Acme' }, by);
    expect(await directory.loadTenantById(id)).toMatchObject({
      version: 3,
      epoch: 2,
      suspended: false,
    });
  });

  test('a client made anew under an old id inherits no token and no consent', async () => {
    const { directory, id } = await setUp();
    const user = await newUser(directory, id);
    async function consent(scopes) {
      await directory.giveConsent(id, user.id, asking('shop', scopes), by);
      return directory.loadConsent(id, user.id, 'shop');
    }
    await newClient(directory, id, { id: 'shop' });
    expect(await consent(['a'])).toMatchObject({ epoch: 0 });
    await directory.withdrawConsent(id, user.id, 'shop', by);
    await consent(['b']);
    expect(await consent(['c'])).toMatchObject({ scopes: ['b', 'c'], epoch: 1 });

    await directory.clients.delete(id, 'shop', by);
    await newClient(directory, id, { id: 'shop' });
    expect((await directory.loadClient(id, 'shop')).epoch).toBe(4);
    expect(await directory.listConsents(id, user.id)).toEqual([]);
    expect(await directory.loadConsent(id, user.id, 'shop')).toMatchObject({
      given: false,
      scopes: [],
      epoch: 1,
    });
    expect(await consent(['d'])).toMatchObject({ scopes: ['d'], epoch: 1 });
  });

  test('an imported secret outlives a rotation only by its overlap', async () => {
    const { directory, id } = await setUp();
    await newClient(directory, id, { id: 'job', secret: 'p+q/r%s:t' });
    const { clientSecret } = await directory.clients.rotateSecret(
      id,
      'job',
      { overlapSeconds: 3600 },
      by,
    );
    const [current, previous] = (await directory.loadClient(id, 'job')).secrets;
    expect(current.hash).toBe(digest(clientSecret));
    expect(await verifySecret(previous.hash, 'p+q/r%s:t', { tenantId: id })).toBe(true);
    await directory.clients.update(id, 'job', { jwksUri: 'https://job.example.com/jwks' }, by);
    expect((await directory.loadClient(id, 'job')).secrets).toEqual([]);
    const back = await directory.clients.update(id, 'job', { jwksUri: null }, by);
    expect(back.clientSecret).toMatch(/^glcs_/);
    expect((await directory.loadClient(id, 'job')).secrets).toHaveLength(1);
  });

  test('no two accounts share a name to sign in with, and no sub is used twice', async () => {
    const { directory, id } = await setUp();
    await newUser(directory, id, { id: 'u1', email: 'Ada@example.com', username: 'ada' });
    await newClient(directory, id, { id: 'c1' });
    expect((await directory.findAccount(id, 'ＡＤＡ')).user.id).toBe('u1');
    await refused(newUser(directory, id, { email: 'ada@EXAMPLE.com' }), 'CONFLICT', 'email');
    await refused(newUser(directory, id, { username: 'ada@example.com' }), 'CONFLICT', 'username');
    await refused(newUser(directory, id, { id: 'c1' }), 'CONFLICT', 'id');
    await refused(newClient(directory, id, { id: 'u1' }), 'CONFLICT', 'id');
    await directory.users.erase(id, 'u1', by);
    await refused(newUser(directory, id, { id: 'u1' }), 'CONFLICT', 'id');
    expect((await newUser(directory, id, { email: 'ada@example.com' })).epoch).toBe(0);
  });

  test('a hash is not upgraded over a password that has changed meanwhile', async () => {
    const { directory, id } = await setUp();
    const user = await newUser(directory, id);
    const account = await directory.findAccount(id, user.email);
    const owner = { tenantId: id, user: account.user, author: by };
    expect((await directory.ownAccounts.setPassword(owner, 'a new password')).epoch).toBe(1);
    await directory.upgradePasswordHash(id, account, HASH);
    const { passwordHash } = await directory.findAccount(id, user.email);
    expect(await verifyPassword(passwordHash, 'a new password', { tenantId: id })).toBe('right');
  });

  test("a user's own change is refused once their password or epoch has changed", async () => {
    const { directory, id } = await setUp();
    const { ownAccounts } = directory;
    const created = await directory.users.create(
      id,
      { username: 'ada', withoutPassword: true },
      by,
    );
    const first = { tenantId: id, user: await directory.loadUser(id, created.id), author: by };
    const user = await ownAccounts.setPassword(first, 'a first password');
    expect(user).toMatchObject({ epoch: 0, hasPassword: true });
    await refused(ownAccounts.setPassword(first, 'a second first one'), 'NOT_FOUND', '');

    await directory.users.revokeAll(id, user.id, by);
    const revoked = { ...first, user };
    await refused(ownAccounts.setPassword(revoked, 'a late password'), 'NOT_FOUND', '');
    await refused(ownAccounts.rename(revoked, 'Late'), 'NOT_FOUND', '');
    await refused(ownAccounts.erase(revoked), 'NOT_FOUND', '');
  });

  test('an import is all or nothing, and pages and searches see each user once', async () => {
    const { directory, id } = await setUp();
    const users = ['a_b', 'axb', '50%', 'c', 'd'].map((name) => ({
      email: `${name}@example.com`,
      passwordHash: HASH,
    }));
    await refused(
      directory.users.import(id, [...users, users[0]], by),
      'CONFLICT',
      'users.5.email',
    );
    await directory.users.import(id, users, by);
    const all = await directory.users.list(id, { limit: 10 });
    await directory.users.erase(id, all[1].id, by);
    expect(await directory.users.list(id, { limit: 2, after: all[1].position })).toEqual(
      all.slice(2, 4),
    );
    await refused(directory.users.list(id, { limit: 1, after: 'x' }), 'BAD_USER_INPUT', 'after');

    await directory.users.import(id, [{ email: all[1].email, passwordHash: HASH }], by);
    const search = async (text) =>
      (await directory.users.list(id, { limit: 9 }, { search: text })).map(({ email }) => email);
    expect(await search('A_B')).toEqual(['a_b@example.com']);
    expect(await search('%')).toEqual(['50%@example.com']);
  });

  test('a configuration meets the same checks as single changes, also in a dry run', async () => {
    const { directory, id } = await setUp();
    await newUser(directory, id, { id: 'c1' });
    const apply = (ids) => {
      const clients = ids.map((each) => ({ id: each, name: 'Job', grantTypes: [] }));
      return directory.configurations.apply(id, { clients }, { dryRun: true, prune: false }, by);
    };
    await refused(apply(['c0', 'c1']), 'CONFLICT', 'clients.1.id');
    await refused(apply(['c0', 'c0']), 'BAD_USER_INPUT', 'clients.1.id');
    await refused(apply([...Array(101).keys()].map(String)), 'CONFLICT', 'clients');
    expect(await directory.clients.list(id, { limit: 1 })).toEqual([]);
  });

  test('ids that Postgres cannot hold name nothing', async () => {
    const { directory, id } = await setUp();
    for (const odd of ['\0', '\ud800', 'x'.repeat(20_000)]) {
      const found = [
        directory.loadTenant(odd),
        directory.loadClient(id, odd),
        directory.findAccount(id, odd),
        directory.users.get(id, odd),
      ];
      expect(await Promise.all(found)).toEqual([undefined, undefined, undefined, undefined]);
      await refused(directory.clients.disable(id, odd, by), 'NOT_FOUND', 'id');
      await refused(directory.users.disable(id, odd, by), 'NOT_FOUND', 'id');
    }
  });

  test('an API key works until it expires or is revoked', async () => {
    const { directory, pool, id, apiKey } = await setUp();
    const audit = await directory.apiKeys.create(id, { name: 'Audit', role: 'audit_only' }, by);
    expect(await directory.apiKeys.authenticate(audit.secret)).toMatchObject({
      role: 'audit_only',
      tenant: { id },
    });
    await directory.apiKeys.revoke(id, audit.apiKey.id, by);
    expect(await directory.apiKeys.authenticate(audit.secret)).toBeUndefined();
    await pool.query("UPDATE api_keys SET expires_at = '2000-01-01' WHERE tenant_id = $1", [id]);
    expect(await directory.apiKeys.authenticate(apiKey)).toBeUndefined();
  });

  test("lifetimes that were stored are cut to the operator's lower limits", async () => {
    const { directory, id } = await setUp();
    await newClient(directory, id, { id: 'job', tokens: { accessTokenSeconds: 86_400 } });
    const strict = replica({
      limits: { maxAccessTokenSeconds: 3600, maxGrantSeconds: 86_400 },
    }).directory;
    expect((await strict.loadClient(id, 'job')).tokens).toEqual({ accessTokenSeconds: 3600 });
    expect(await strict.loadTenantById(id)).toMatchObject({
      sessionSeconds: 86_400,
      tokens: { refreshAbsoluteSeconds: 86_400 },
    });
  });

  test('a deleted tenant leaves no row, however many users it had, and frees its slug', async () => {
    const { directory, pool, id, slug } = await setUp();
    const [user, { client }] = [await newUser(directory, id), await newClient(directory, id)];
    await directory.giveConsent(id, user.id, asking(client.id, []), by);
    await directory.apis.create(id, { resource: 'https://api.example.com', name: 'API' }, by);
    await directory.initialAccessTokens.create(id, { name: 'Fleet' }, by);
    await pool.query(
      `WITH counted AS (UPDATE tenants SET user_count = user_count + 2500 WHERE id = $1)
       INSERT INTO users (tenant_id, id, email, email_key, email_verified, claims, password_hash, created_at, updated_at)
       SELECT $1, n, n, n, false, '{}', '', now(), now() FROM generate_series(1, 2500) n`,
      [id],
    );
    await directory.tenants.delete(id, by);
    const { rows } = await pool.query(
      "SELECT table_name FROM information_schema.columns WHERE column_name = 'tenant_id' AND table_name <> 'outbox'",
    );
    for (const { table_name: table } of rows) {
      const left = await pool.query(`SELECT 1 FROM ${table} WHERE tenant_id = $1`, [id]);
      expect([table, left.rowCount]).toEqual([table, 0]);
    }
    expect((await newTenant(directory, { slug })).id).not.toBe(id);
    await refused(newTenant(directory, { slug }), 'CONFLICT', 'slug');
  });
}
