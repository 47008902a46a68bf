import { oneOf, someOf } from './choices.ts';
import { API_SCOPES } from './model.ts';

function permissionsFrom({ model }, random) {
  const places = [undefined, ...model.apis.values()];
  const all = places.flatMap((api) => (api?.scopes ?? API_SCOPES).map((scope) => ({ scope, api })));
  return someOf(random, all, 30);
}

const roleInput = ({ permissions }) => ({
  permissions: permissions.map(({ scope, api }) => ({ scope, resource: api?.resource })),
});
const groupInput = ({ roles }) => ({ roleIds: [...roles].map(({ id }) => id) });

async function makeRole(walk, random, name) {
  const role = { name, permissions: permissionsFrom(walk, random) };
  const made = await walk.mutate(
    'createRole',
    { name, ...roleInput(role) },
    { fields: 'role { id }' },
  );
  walk.model.roles.push({ ...role, ...made.role });
}

async function makeGroup(walk, random, name) {
  const group = { name, roles: new Set(someOf(random, walk.model.roles, 60)) };
  const made = await walk.mutate(
    'createGroup',
    { name, ...groupInput(group) },
    { fields: 'group { id }' },
  );
  walk.model.groups.push({ ...group, ...made.group });
}

async function restrict(walk, random) {
  walk.model.restricted = someOf(random, API_SCOPES, 40);
  await walk.mutate('updateTenant', { restrictedScopes: walk.model.restricted });
}

/** Puts a member in the set or takes it out, and says whether it is in now. */
const toggle = (set, member) => !set.delete(member) && set.add(member).has(member);

async function changeMembership(walk, random) {
  const user = oneOf(random, walk.model.users.values());
  if (!user) return;
  if (random.oneIn(3)) {
    const role = random.pick(walk.model.roles);
    const name = toggle(user.roles, role) ? 'assignUserRoles' : 'unassignUserRoles';
    await walk.mutate(name, { id: user.id, roleIds: [role.id] });
  } else {
    const group = random.pick(walk.model.groups);
    const name = toggle(user.groups, group) ? 'addGroupMembers' : 'removeGroupMembers';
    await walk.mutate(name, { id: group.id, userIds: [user.id] });
  }
}

async function changeRole(walk, random) {
  const { model } = walk;
  const role = random.pick(model.roles);
  if (random.oneIn(3)) {
    await walk.mutate('deleteRole', { id: role.id });
    model.roles = model.roles.filter((one) => one !== role);
    return makeRole(walk, random, role.name);
  }
  role.permissions = permissionsFrom(walk, random);
  await walk.mutate('updateRole', { id: role.id, ...roleInput(role) });
}

async function changeGroup(walk, random) {
  const { model } = walk;
  const group = random.pick(model.groups);
  const isNeeded = [...model.clients.values()].some(({ allowedGroup }) => allowedGroup === group);
  if (random.oneIn(3) && !isNeeded) {
    await walk.mutate('deleteGroup', { id: group.id });
    model.groups = model.groups.filter((one) => one !== group);
    return makeGroup(walk, random, group.name);
  }
  group.roles = new Set(someOf(random, model.roles, 60));
  group.name = walk.nameFor('group');
  await walk.mutate('updateGroup', { id: group.id, name: group.name, ...groupInput(group) });
}

async function limitClient(walk, random) {
  const client = oneOf(random, walk.model.clients.values(), ({ allowedGroup }) => allowedGroup);
  if (!client) return;
  client.allowedGroup = client.allowedGroup ? undefined : random.pick(walk.model.groups);
  const allowedGroupIds = client.allowedGroup ? [client.allowedGroup.id] : [];
  await walk.mutate('updateClient', { id: client.id, allowedGroupIds });
}

export async function makeGroupsAndRoles(walk, random) {
  for (const name of ['clerk', 'manager']) await makeRole(walk, random, name);
  for (const name of ['staff', 'finance']) await makeGroup(walk, random, name);
  for (let count = 0; count < 5; count += 1) await changeMembership(walk, random);
  await restrict(walk, random);
}

export const ROLE_STEPS = {
  'restrict scopes': [2, restrict],
  'change a membership': [6, changeMembership],
  'change a role': [3, changeRole],
  'change a group': [2, changeGroup],
  'limit a client to a group': [2, limitClient],
};
