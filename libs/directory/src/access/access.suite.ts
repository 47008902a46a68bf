import { randomUUID } from 'node:crypto';
import { MAX_GROUPS, MAX_GROUPS_OF_USER, MAX_ROLES } from '@grantlog/accounts';
import { beforeEach, expect, test } from '@jest/globals';
import { changeTenant } from '../tenants/change.ts';
import { beginMembershipImport, membershipNamesOf } from './imported-memberships.ts';

const API = 'https://api.example.com';
const numbered = (count) => Array.from({ length: count }, (_, index) => ({ name: `n${index}` }));

export function accessSuite({ by, replica, newTenant, newUser, newClient }) {
  let directory, stores, context, id, user, role, group;
  const load = () => directory.loadUserAccess(id, user.id);
  const apply = (file) =>
    directory.configurations.apply(id, file, { dryRun: false, prune: true }, by);
  const members = (source) => ({ id: group.id, userIds: [user.id], source });
  const sourcesNow = async () =>
    (await directory.memberships.groupsOfUsers(id, [user.id], { limit: 9 }))[0]?.sources;

  beforeEach(async () => {
    ({ directory, stores, context } = replica());
    ({ id } = await newTenant(directory));
    user = await newUser(directory, id);
    await directory.apis.create(id, { resource: API, name: 'API' }, by);
    const permissions = [{ scope: 'admin', resource: API }, { scope: 'read' }];
    role = await directory.roles.create(id, { name: 'Admin', permissions }, by);
    group = await directory.groups.create(id, { name: 'Staff', roleIds: [role.id] }, by);
  });

  test('a user is loaded with each role and permission once, however they came by it', async () => {
    expect(await load()).toMatchObject({ version: 0, groups: [], roles: [], permissions: [] });
    const reader = await directory.roles.create(
      id,
      { name: 'Reader', permissions: [{ scope: 'read' }] },
      by,
    );
    await directory.memberships.addMembers(id, members('manual'), by);
    await directory.memberships.addMembers(id, members('import'), by);
    const roles = { id: user.id, roleIds: [role.id, reader.id, role.id], source: 'manual' };
    await directory.memberships.assignRoles(id, roles, by);

    const access = await load();
    expect(access.user).toEqual(await directory.loadUser(id, user.id));
    expect(access.groups).toEqual([{ id: group.id, name: 'Staff' }]);
    expect(access.roles).toEqual(['Admin', 'Reader']);
    expect(new Set(access.permissions)).toEqual(new Set(role.permissions));
    expect(
      await directory.loadUserAccess((await newTenant(directory)).id, user.id),
    ).toBeUndefined();
  });

  test("every change to a user raises their version in token state, and not the tenant's", async () => {
    const { users, memberships } = directory;
    const roles = { id: user.id, roleIds: [role.id] };
    const before = await directory.loadTenantById(id);
    const changes = [
      () => memberships.addMembers(id, members('manual'), by),
      () => memberships.removeMembers(id, members(), by),
      () => memberships.assignRoles(id, { ...roles, source: 'manual' }, by),
      () => memberships.unassignRoles(id, roles, by),
      () => users.update(id, user.id, { claims: { org: 7 } }, by),
      () => users.disable(id, user.id, by),
      () => users.enable(id, user.id, by),
      () => users.erase(id, user.id, by),
    ];
    for (const [index, change] of changes.entries()) {
      await change();
      expect(stores.applied.at(-1).data).toMatchObject({ userId: user.id, userVersion: index + 1 });
      expect((await load())?.version).toBe(index < changes.length - 1 ? index + 1 : undefined);
    }
    const { version, accessVersion } = before;
    expect(await directory.loadTenantById(id)).toMatchObject({ version, accessVersion });
  });

  test("a change to a role or a group raises the access version, and no member's version", async () => {
    await directory.memberships.addMembers(id, members('manual'), by);
    const changes = [
      [() => directory.apis.delete(id, API, by), { permissions: [{ scope: 'read' }] }],
      [() => directory.roles.update(id, role.id, { name: 'Boss' }, by), { roles: ['Boss'] }],
      [
        () => directory.groups.update(id, group.id, { name: 'All' }, by),
        { groups: [{ name: 'All' }] },
      ],
      [() => directory.roles.delete(id, role.id, by), { roles: [], permissions: [] }],
      [() => directory.groups.delete(id, group.id, by), { groups: [] }],
    ];
    for (const [change, effect] of changes) {
      await change();
      const accessVersion = stores.applied.at(-1).data.configVersion;
      expect(await directory.loadTenantById(id)).toMatchObject({
        version: accessVersion,
        accessVersion,
      });
      expect(await load()).toMatchObject({ ...effect, version: 1, accessVersion });
    }
  });

  test('a source removes its own membership and no other, and an admin removes all', async () => {
    const { addMembers, removeMembers } = directory.memberships;
    for (const source of ['manual', 'import', 'manual']) await addMembers(id, members(source), by);
    expect([await sourcesNow(), (await load()).version]).toEqual([['import', 'manual'], 2]);
    await removeMembers(id, members('import'), by);
    expect(await sourcesNow()).toEqual(['manual']);
    await addMembers(id, members('import'), by);
    await removeMembers(id, members(), by);
    expect(await sourcesNow()).toBeUndefined();
  });

  test('a removal that got a 503 is in token state once a later one that includes it is confirmed', async () => {
    const both = { id: group.id, userIds: [user.id, (await newUser(directory, id)).id] };
    await directory.memberships.addMembers(id, { ...both, source: 'manual' }, by);
    stores.stateDown = true;
    await expect(directory.memberships.removeMembers(id, members(), by)).rejects.toThrow('down');
    stores.stateDown = false;
    await directory.memberships.removeMembers(id, both, by);
    const removed = stores.applied.filter(({ type }) => type === 'grantlog.membership.removed.v1');
    expect(new Set(removed.map(({ data }) => data.userId))).toEqual(new Set(both.userIds));
  });

  test('an import makes the missing groups once, and refuses only the user with an unknown role', async () => {
    const [other, refused] = [await newUser(directory, id), await newUser(directory, id)];
    const names = [
      { groups: ['STAFF', 'Sales', 'sales'], roles: ['admin', 'Admin'] },
      { groups: ['SALES'], roles: [] },
      { groups: ['Never'], roles: ['Admin', 'Nobody'] },
    ];
    await changeTenant(context, id, by, async (change) => {
      const memberships = await beginMembershipImport(change, names);
      memberships.add(user.id, names[0]);
      memberships.add(other.id, names[1]);
      expect(() => memberships.add(refused.id, names[2])).toThrow('roles.1 names no role');
      expect(memberships.newGroupNames()).toEqual(['Sales']);
      await memberships.write();
    });
    const exported = await membershipNamesOf(context, id, [user.id, other.id, refused.id]);
    expect(Object.fromEntries(exported)).toEqual({
      [user.id]: { groups: ['Sales', 'Staff'], roles: ['Admin'] },
      [other.id]: { groups: ['Sales'], roles: [] },
      [refused.id]: { groups: [], roles: [] },
    });
    expect(await sourcesNow()).toEqual(['import']);
  });

  test("a user's groups and a tenant's roles and groups have limits", async () => {
    const names = { groups: numbered(MAX_GROUPS_OF_USER).map(({ name }) => name), roles: [] };
    const importing = (userId, wanted) =>
      changeTenant(context, id, by, async (change) => {
        const memberships = await beginMembershipImport(change, [wanted]);
        memberships.add(userId, wanted);
        await memberships.write();
      });
    await importing(user.id, names);
    await expect(directory.memberships.addMembers(id, members('manual'), by)).rejects.toThrow(
      'userIds.0 would be in more than 1000 groups',
    );
    expect((await load()).groups).toHaveLength(MAX_GROUPS_OF_USER);

    await context.database.pool.query(
      `INSERT INTO groups SELECT $1, n, n, n, NULL, now() FROM generate_series(1, $2::int) AS n`,
      [id, MAX_GROUPS - MAX_GROUPS_OF_USER - 1],
    );
    const more = { name: 'One more' };
    await expect(directory.groups.create(id, more, by)).rejects.toThrow('10000 groups');
    await expect(importing(randomUUID(), { groups: [more.name], roles: [] })).rejects.toThrow(
      '10000 groups',
    );
    await apply({ roles: numbered(MAX_ROLES) });
    await expect(directory.roles.create(id, more, by)).rejects.toThrow('1000 roles');
    await directory.tenants.delete(id, by);
    const left = await context.database.pool.query('SELECT FROM groups WHERE tenant_id = $1', [id]);
    expect(left.rowCount).toBe(0);
    await context.database.pool.query('DELETE FROM outbox WHERE tenant_id = $1', [id]);
  });

  test('restricted scopes are stored only while there are some', async () => {
    const storedAfter = async (restrictedScopes) => {
      await directory.tenants.update(id, { restrictedScopes }, by);
      const { rows } = await context.database.pool.query(
        'SELECT settings FROM tenants WHERE id = $1',
        [id],
      );
      return [
        rows[0].settings.restrictedScopes,
        (await directory.loadTenantById(id)).restrictedScopes,
      ];
    };
    expect(await storedAfter(['admin'])).toEqual([['admin'], ['admin']]);
    expect(await storedAfter([])).toEqual([undefined, []]);
  });

  test('a client whose group a restore took stays limited through changes and files', async () => {
    const { client } = await newClient(directory, id, { allowedGroupIds: [group.id] });
    await context.database.pool.query('DELETE FROM groups WHERE tenant_id = $1', [id]);
    const changed = await directory.clients.update(id, client.id, { name: 'Renamed' }, by);
    expect(changed.client.allowedGroupIds).toEqual([group.id]);
    const file = await directory.configurations.export(id);
    expect(file.clients[0].allowedGroups).toEqual([group.id]);
    expect(await apply(file)).toEqual([]);
  });
}
