import { beforeAll, describe, expect, test } from '@jest/globals';
import { createTenant, waitFor } from '../harness/index.ts';
import { dataOf, mutate, unique } from './test-helpers/furnished.ts';

const API = 'https://api.example.com';
const HASH = `$2b$04$${'a'.repeat(53)}`;
const newTenant = () => createTenant({ signingAlgorithms: ['ES256'] });
const read = (tenant, query) => dataOf(tenant.graphql(query));

async function newRole(tenant, input = {}) {
  return (await mutate(tenant, 'createRole', { name: unique(), ...input }, 'role { id name }'))
    .role;
}

async function newGroup(tenant, input = {}) {
  const given = { name: unique(), ...input };
  return (await mutate(tenant, 'createGroup', given, 'group { id name }')).group;
}

async function newUsers(tenant, ...ids) {
  const users = ids.map((id) => ({ id, email: `${unique()}@example.com`, passwordHash: HASH }));
  await mutate(tenant, 'importUsers', { users });
  return ids;
}

describe('in the API', () => {
  let tenant;
  const make = (...call) => mutate(tenant, ...call);
  beforeAll(async () => void (tenant = await newTenant()));

  test('a name is unique in any spelling, is found by a part, and can change', async () => {
    for (const [kind, create] of [
      ['Role', newRole],
      ['Group', newGroup],
    ]) {
      const one = kind.toLowerCase();
      const { id } = await create(tenant, { name: ' Cafe\u0301 100% ', description: 'Old' });
      const other = await create(tenant);
      const conflict = /name is already in use.*CONFLICT/;
      await expect(create(tenant, { name: 'CAFÉ  100%' })).rejects.toThrow(conflict);
      await expect(make(`update${kind}`, { id: other.id, name: 'café 100%' })).rejects.toThrow(
        conflict,
      );
      expect(
        await read(tenant, `{ list: ${one}s(search: "É 100%") { nodes { id name } } }`),
      ).toEqual({
        list: { nodes: [{ id, name: 'Café 100%' }] },
      });
      const patch = { id, name: 'CAFÉ 100%', description: null };
      expect(await make(`update${kind}`, patch, `${one} { id name description }`)).toEqual({
        [one]: patch,
      });
      await make(`delete${kind}`, { id });
      expect(await read(tenant, `{ gone: ${one}(id: "${id}") { id } }`)).toEqual({ gone: null });
      expect((await create(tenant, { name: patch.name })).id).not.toBe(id);
    }
  });

  test('a permission names a defined API, and does not pass to its successor', async () => {
    const permissions = [
      { scope: 'admin', resource: API },
      { scope: 'read', resource: null },
    ];
    await expect(newRole(tenant, { permissions })).rejects.toThrow(
      'permissions.0.resource names no API',
    );
    await make('createApi', { resource: API, name: 'API' });
    const { id } = await newRole(tenant, { permissions });
    const query = `{ role(id: "${id}") { permissions { scope resource } } }`;
    expect((await read(tenant, query)).role).toEqual({ permissions });
    await make('deleteApi', { resource: API });
    await make('createApi', { resource: API, name: 'API' });
    expect((await read(tenant, query)).role).toEqual({ permissions: [permissions[1]] });
  });

  test("a user's roles say where they come from, and the trail has no names", async () => {
    const [sub] = await newUsers(tenant, 'auth0|sam@example.com');
    const role = await newRole(tenant);
    const group = await newGroup(tenant, { roleIds: [role.id] });
    const members = { id: group.id, userIds: [sub, sub] };
    const roles = { id: sub, roleIds: [role.id] };
    const shown =
      'groups { nodes { group { name } user { id } sources } } roles { nodes { role { name } sources groupIds } }';
    await make('addGroupMembers', members);
    expect((await make('assignUserRoles', roles, `user { ${shown} }`)).user).toEqual({
      groups: { nodes: [{ group: { name: group.name }, user: { id: sub }, sources: ['MANUAL'] }] },
      roles: { nodes: [{ role: { name: role.name }, sources: ['MANUAL'], groupIds: [group.id] }] },
    });
    const { user } = await make('unassignUserRoles', roles, `user { ${shown} }`);
    expect(user.roles.nodes).toMatchObject([{ sources: [], groupIds: [group.id] }]);
    await make('removeGroupMembers', members);
    expect((await read(tenant, `{ user(id: "${sub}") { ${shown} } }`)).user).toEqual({
      groups: { nodes: [] },
      roles: { nodes: [] },
    });

    const events = await waitFor(async () => {
      const query = `{ auditEvents(filter: { userId: "${sub}" }) { nodes { type data } } }`;
      const { nodes } = (await read(tenant, query)).auditEvents;
      return nodes.length === 5 && nodes;
    });
    expect(events.map(({ type }) => type.slice('grantlog.'.length, -3)).sort()).toEqual([
      ...['membership.added', 'membership.removed', 'role.assigned', 'role.unassigned'],
      'user.created',
    ]);
    expect(JSON.stringify(events)).not.toMatch(RegExp(`${role.name}|${group.name}|sam@`));
  });

  test('members are added all or none, come in pages, and leave when they are erased', async () => {
    const userIds = await newUsers(tenant, 'u1', 'u2', 'u3');
    const name = unique();
    const [full, small] = [
      await newGroup(tenant, { name: `${name}1` }),
      await newGroup(tenant, { name: `${name}2` }),
    ];
    const add = (group, ids) => make('addGroupMembers', { id: group.id, userIds: ids });
    await expect(add(small, ['u1', 'nobody'])).rejects.toThrow('userIds.1 names no user');
    await expect(add(small, Array(1001).fill('u1'))).rejects.toThrow('at most 1000 entries');
    await add(full, userIds);
    await add(small, ['u2']);

    const page = 'nodes { user { id } } pageInfo { hasNextPage endCursor }';
    const idsOf = ({ members }) => members.nodes.map(({ user }) => user.id);
    const { groups } = await read(
      tenant,
      `{ groups(search: "${name}") { nodes { members(first: 2) { ${page} } } } }`,
    );
    expect(groups.nodes.map(idsOf)).toEqual([['u1', 'u2'], ['u2']]);
    const { endCursor } = groups.nodes[0].members.pageInfo;
    const rest = ({ id }) =>
      read(tenant, `{ group(id: "${id}") { members(after: "${endCursor}") { ${page} } } }`);
    expect(idsOf((await rest(full)).group)).toEqual(['u3']);
    await expect(rest(small)).rejects.toThrow('is not a cursor of this list');
    await make('eraseUser', { id: 'u3' });
    expect(idsOf((await rest(full)).group)).toEqual([]);
  });

  test('a group cannot be deleted while a client is limited to it', async () => {
    const { id } = await newGroup(tenant);
    const client = await tenant.createClient({ allowedGroupIds: [id] });
    await expect(make('deleteGroup', { id })).rejects.toThrow(RegExp(`${client.id}.*CONFLICT`));
    await make('updateClient', { id: client.id, allowedGroupIds: [] });
    expect(await make('deleteGroup', { id }, 'id')).toEqual({ id });
  });

  test("another tenant's groups, roles and users cannot be named", async () => {
    const other = await newTenant();
    const [role, group, [stranger]] = [
      await newRole(other),
      await newGroup(other),
      await newUsers(other, 'theirs'),
    ];
    const [own, client, [user]] = [
      await newGroup(tenant),
      await tenant.createClient(),
      await newUsers(tenant, 'ours'),
    ];
    for (const [name, input, message] of [
      ['createGroup', { name: 'G', roleIds: [role.id] }, 'roleIds.0 names no role'],
      ['updateGroup', { id: own.id, roleIds: [role.id] }, 'roleIds.0 names no role'],
      ['assignUserRoles', { id: user, roleIds: [role.id] }, 'roleIds.0 names no role'],
      ['addGroupMembers', { id: own.id, userIds: [stranger] }, 'userIds.0 names no user'],
      [
        'createClient',
        { name: 'C', grantTypes: [], allowedGroupIds: [group.id] },
        'allowedGroupIds.0 names no group',
      ],
      [
        'updateClient',
        { id: client.id, allowedGroupIds: [group.id] },
        'allowedGroupIds.0 names no group',
      ],
    ]) {
      await expect(make(name, input)).rejects.toThrow(message);
    }
  });

  test.each(['openid', 'offline_access', 'admin read', ''])('%j cannot be restricted', (scope) =>
    expect(make('updateTenant', { restrictedScopes: ['admin', scope] })).rejects.toThrow(
      'restrictedScopes.1',
    ),
  );
});

describe('in a configuration file', () => {
  const client = { id: 'desk', name: 'Desk', type: 'confidential', grantTypes: [] };
  const FILE = {
    tenant: { restrictedScopes: ['admin'] },
    apis: [{ resource: API, name: 'API', scopes: ['admin'] }],
    roles: [
      { name: 'Admin', description: 'All', permissions: [{ scope: 'admin', resource: API }] },
    ],
    groups: [{ name: 'Staff', roles: ['Admin'] }],
    clients: [{ ...client, allowedGroups: ['Staff'] }],
  };
  const exported = async (tenant) => (await read(tenant, '{ configuration }')).configuration;

  async function apply(tenant, configuration, options = {}) {
    const input = { configuration, ...options };
    const { steps } = await mutate(
      tenant,
      'applyConfiguration',
      input,
      'steps { action kind id fields }',
    );
    return steps.map(({ action, kind, id, fields }) => [action, kind, id, ...fields].join(' '));
  }

  test('one apply makes a role, its group and their client, in any tenant', async () => {
    const [tenant, copy] = [await newTenant(), await newTenant()];
    const bare = await exported(tenant);
    expect(Object.keys(bare)).toEqual(['version', 'tenant', 'apis', 'clients']);
    expect(bare.tenant).not.toHaveProperty('restrictedScopes');

    const plan = await apply(tenant, FILE, { dryRun: true });
    expect(plan.slice(2)).toEqual([
      'create role Admin',
      'create group Staff',
      'create client desk',
    ]);
    expect(await exported(tenant)).toEqual(bare);
    expect(await apply(tenant, FILE)).toEqual(plan);
    const file = await exported(tenant);
    expect(file).toMatchObject(FILE);
    expect(await apply(tenant, file, { prune: true })).toEqual([]);
    await apply(copy, file);
    expect(await exported(copy)).toEqual(file);

    const { groups, desk } = await read(
      copy,
      '{ groups { nodes { id roles { name } } } desk: client(id: "desk") { allowedGroupIds } }',
    );
    expect(groups.nodes).toEqual([{ id: desk.allowedGroupIds[0], roles: [{ name: 'Admin' }] }]);
    for (const field of ['allowedGroups', 'allowedGroupIds']) {
      const byId = { clients: [{ ...client, [field]: desk.allowedGroupIds }] };
      expect(await apply(copy, byId)).toEqual([]);
      await expect(apply(tenant, byId)).rejects.toThrow(`clients.0.${field}.0 names no group`);
    }
  });

  test('silence lifts no limit, and pruning deletes only what nothing needs', async () => {
    const tenant = await newTenant();
    await apply(tenant, FILE);
    const pruning = (file) => apply(tenant, file, { prune: true });
    expect(await pruning({ tenant: {}, clients: [client] })).toEqual([]);
    for (const [file, message] of [
      [{ groups: [] }, 'these clients are limited: desk'],
      [{ ...FILE, groups: [] }, 'these clients are limited: desk'],
      [{ ...FILE, roles: [] }, 'groups.0.roles.0 names no role'],
      [{ ...FILE, apis: [] }, 'roles.0.permissions.0.resource names no API'],
      [
        { clients: [{ ...client, allowedGroupIds: ['Staff'] }] },
        'allowedGroupIds.0 names no group',
      ],
      [{ clients: [{ ...FILE.clients[0], allowedGroupIds: [] }] }, 'cannot be set with'],
    ]) {
      await expect(pruning(file)).rejects.toThrow(message);
    }
    expect(await pruning({ roles: [{ name: 'ADMIN' }], groups: [{ name: 'Staff' }] })).toEqual([
      'update role ADMIN name permissions description',
      'update group Staff roles',
    ]);
    expect(
      await pruning({ roles: [], groups: [], clients: [{ ...client, allowedGroups: [] }] }),
    ).toEqual(['delete role ADMIN', 'update client desk allowedGroupIds', 'delete group Staff']);
  });
});
