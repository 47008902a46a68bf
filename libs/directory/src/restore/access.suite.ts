import { beforeEach, expect, test } from '@jest/globals';

const API = 'https://api.example.com';
// Each after those that it refers to.
const TABLES =
  'tenants apis users roles role_permissions groups group_roles group_members user_roles console_admins';

export function restoredAccessSuite({ by, replica, newTenant, newUser }) {
  let directory, stores, pool, id, user, role, group, members, direct, backup;
  const load = () => directory.loadUserAccess(id, user.id);
  const inState = (field) => Math.max(0, ...stores.applied.map(({ data }) => data[field] ?? 0));

  async function takeBackup() {
    backup = [];
    for (const table of TABLES.split(' ')) {
      const column = table === 'tenants' ? 'id' : 'tenant_id';
      const sql = `SELECT coalesce(json_agg(one), '[]')::text AS json FROM ${table} one WHERE ${column} = $1`;
      backup.push([table, (await pool.query(sql, [id])).rows[0].json]);
    }
  }

  async function restore() {
    await pool.query('DELETE FROM tenants WHERE id = $1', [id]);
    for (const [table, json] of backup) {
      await pool.query(
        `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`,
        [json],
      );
    }
  }

  /** The log is read backwards, since its order must not matter. */
  async function reconcile(log = stores.applied) {
    const notes = [];
    await replica({
      applyEvent: async (event) => void stores.applied.push(event),
      loggedVersion: async (tenantId) => (tenantId === id ? inState('configVersion') : 0),
      loggedUserVersions: async (_, ids) =>
        ids.map((one) => (one === user.id ? inState('userVersion') : 0)),
    }).directory.reconcile({
      async readLog(take) {
        for (const event of log.toReversed()) await take(event);
      },
      revokeAll: false,
      report: (tenantId, note) => tenantId === id && notes.push(note),
    });
    return notes;
  }

  beforeEach(async () => {
    const made = replica();
    ({ directory, stores } = made);
    pool = made.context.database.pool;
    ({ id } = await newTenant(directory));
    user = await newUser(directory, id, { claims: { roles: ['legacy'], locale: 'en' } });
    await directory.apis.create(id, { resource: API, name: 'API' }, by);
    const permissions = [{ scope: 'admin', resource: API }];
    role = await directory.roles.create(id, { name: 'Admin', permissions }, by);
    group = await directory.groups.create(id, { name: 'Staff', roleIds: [role.id] }, by);
    const own = await directory.roles.create(id, { name: 'Own' }, by);
    members = { id: group.id, userIds: [user.id], source: 'manual' };
    direct = { id: user.id, roleIds: [own.id], source: 'manual' };
    // A removal that the backup has, and that was undone before it.
    await directory.memberships.addMembers(id, members, by);
    await directory.memberships.removeMembers(id, members, by);
    await directory.memberships.addMembers(id, members, by);
    await directory.memberships.assignRoles(id, direct, by);
    await takeBackup();
  });

  const renamed = expect.stringMatching(/^renamed-/);
  test.each([
    [
      'a removal from a group',
      () => directory.memberships.removeMembers(id, members, by),
      { groups: [], roles: ['Own'] },
    ],
    [
      'the loss of a direct role',
      () => directory.memberships.unassignRoles(id, direct, by),
      { roles: ['Admin'] },
    ],
    ["a role's deletion", () => directory.roles.delete(id, role.id, by), { roles: ['Own'] }],
    ["a group's deletion", () => directory.groups.delete(id, group.id, by), { groups: [] }],
    ["an API's deletion", () => directory.apis.delete(id, API, by), { permissions: [] }],
    [
      'the loss of a permission',
      () => directory.roles.update(id, role.id, { permissions: [] }, by),
      { permissions: [] },
    ],
    [
      "the loss of a group's role",
      () => directory.groups.update(id, group.id, { roleIds: [] }, by),
      { roles: ['Own'] },
    ],
    [
      "a group's new name",
      () => directory.groups.update(id, group.id, { name: 'Former' }, by),
      { groups: [{ name: renamed }] },
    ],
    [
      "a role's new name",
      () => directory.roles.update(id, role.id, { name: 'Former' }, by),
      { roles: ['Own', renamed] },
    ],
  ])('%s is not undone', async (_, change, effect) => {
    await change();
    await restore();
    expect(await reconcile()).not.toEqual([]);
    const access = await load();
    expect(access).toMatchObject({ ...effect, version: inState('userVersion') });
    const tenant = await directory.loadTenantById(id);
    expect(tenant).toMatchObject({ version: inState('configVersion'), epoch: 1 });
    expect(await reconcile()).toEqual([]);
    expect(await load()).toEqual(access);
  });

  test.each([
    ['a removal', false, (admins) => admins.remove(id, user.id, by), []],
    [
      'a demotion',
      false,
      async (admins) => {
        await admins.changeRole(id, user.id, 'audit_only', by);
        await admins.changeRole(id, user.id, 'admin', by);
      },
      ['audit_only'],
    ],
    ['a removal that the log lacks', true, (admins) => admins.remove(id, user.id, by), []],
  ])('%s in the console is not undone, and no link is left', async (_, isLost, change, roles) => {
    const { admins, apiKeys, consoleSessions } = directory;
    await admins.add(id, user.id, 'read_only', by);
    await admins.add(id, (await newUser(directory, id)).id, 'admin', by);
    await takeBackup();
    const before = [...stores.applied];
    await change(admins);
    await restore();
    const { apiKey } = await apiKeys.create(id, { name: 'Key' }, by);
    const link = await consoleSessions.issueTicket({ tenantId: id, keyId: apiKey.id });
    await reconcile(isLost ? before : stores.applied);
    expect((await admins.getMany(id, [user.id])).map(({ role }) => role)).toEqual(roles);
    expect(await consoleSessions.find(link.secret)).toBeUndefined();
  });

  test('harmless changes take nothing, and outdate every copy from before the restore', async () => {
    await directory.users.update(id, user.id, { name: 'Sam' }, by);
    await directory.roles.update(id, role.id, { permissions: [{ scope: 'admin' }] }, by);
    const copy = await load();
    await restore();
    await reconcile();
    const access = await load();
    expect(access).toMatchObject({ roles: ['Admin', 'Own'], permissions: role.permissions });
    expect(access.version).toBeGreaterThan(copy.version);
    expect(access.accessVersion).toBeGreaterThan(copy.accessVersion);
  });

  test('a scope stays restricted, and roles among stored claims stay away', async () => {
    await directory.tenants.update(id, { restrictedScopes: ['admin'] }, by);
    await directory.users.update(id, user.id, { claims: {} }, by);
    await restore();
    await reconcile();
    expect((await directory.loadTenantById(id)).restrictedScopes).toEqual(['admin']);
    expect((await load()).user.claims).toEqual({ locale: 'en' });
  });

  test('a change that reached only token state costs the user their groups and roles', async () => {
    const log = [...stores.applied];
    await directory.memberships.removeMembers(id, members, by);
    await restore();
    expect(await reconcile(log)).toEqual([
      expect.stringContaining('may have added a factor'),
      expect.stringContaining(`group ${group.id}`),
    ]);
    expect(await load()).toMatchObject({ groups: [], roles: [], version: inState('userVersion') });
  });

  test('a user whose new e-mail address is lost is disabled, once', async () => {
    await directory.users.update(id, user.id, { email: 'moved@example.com' }, by);
    await restore();
    expect(await reconcile()).toEqual([expect.stringContaining('a new e-mail address is lost')]);
    expect((await load()).user.disabled).toBe(true);
    await directory.users.enable(id, user.id, by);
    expect(await reconcile()).toEqual([]);
  });

  test('no link of the backup works, since any may have been used', async () => {
    const tenant = { id, issuerUrl: 'https://id.example.com' };
    const { link } = await directory.invitations.create(tenant, { email: 'new@example.com' }, by);
    const secret = new URL(link).searchParams.get('token');
    const open = () => directory.links.open(id, { purpose: 'invitation', secret, browsers: [] });
    expect(await open()).toMatchObject({ email: 'new@example.com' });
    await reconcile();
    expect(await open()).toBe('dead');
    expect(await directory.invitations.list(id, { limit: 1 }, {})).toMatchObject([
      { status: 'expired' },
    ]);
  });

  test('a removal is repeated even if the restored user was changed first', async () => {
    await directory.memberships.removeMembers(id, members, by);
    await restore();
    await directory.users.update(id, user.id, { name: 'Sam' }, by);
    const copy = await load();
    await reconcile();
    const access = await load();
    expect(access).toMatchObject({ groups: [], roles: ['Own'] });
    expect(access.version).toBeGreaterThan(copy.version);
  });

  test('a mail server that was replaced since the backup does not come back', async () => {
    await directory.mail.setServer(id, { host: 'old.example', from: 'id@example.com' }, by);
    await takeBackup();
    await directory.mail.setServer(id, { host: 'new.example' }, by);
    await restore();
    expect(await reconcile()).toContainEqual(expect.stringContaining('mail server was removed'));
    expect((await directory.mail.setup(id)).server).toBeUndefined();
  });
}
