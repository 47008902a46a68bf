import assert from 'node:assert/strict';
import { cutTo, textAt } from './json.ts';
import { createClient, createUser, refreshing, tokensFor, verifyJwt } from './steps.ts';
import { story } from './story.ts';

const RESOURCE = 'https://reports.test';
const QUERY = `{
  tenant { restrictedScopes }
  clients { nodes { allowedGroupIds } }
  groups { nodes { id name description roles { id name permissions { scope resource } } } }
  users(first: 1) { nodes {
    groups { nodes { group { id } sources } }
    roles { nodes { role { id } sources groupIds } }
  } }
}`;

export const groupsAndRoles = story({
  name: 'groups, roles and their users',
  forwardOnly: true,
  async begin(tenant) {
    await tenant.mutate('updateTenant', { restrictedScopes: ['admin'] });
    await tenant.mutate('createApi', { resource: RESOURCE, name: 'Reports', scopes: ['admin'] });
    const permissions = [{ scope: 'admin', resource: RESOURCE }, { scope: 'read' }];
    const role = await tenant.mutate('createRole', { name: 'Admin', permissions }, 'role { id }');
    const roleIds = [textAt(role, 'role.id')];
    const input = { name: 'Staff', description: 'Everyone at work', roleIds };
    const id = textAt(await tenant.mutate('createGroup', input, 'group { id }'), 'group.id');
    const app = await createClient(tenant, {
      grantTypes: ['PASSWORD', 'REFRESH_TOKEN'],
      scopes: ['roles', 'admin'],
      audience: [RESOURCE],
      allowedGroupIds: [id],
    });
    const user = await createUser(tenant);
    await tenant.query(
      `mutation ($members: GroupMembersInput!, $roles: UserRolesInput!) {
        addGroupMembers(input: $members) { __typename }
        assignUserRoles(input: $roles) { __typename }
      }`,
      { members: { id, userIds: [user.id] }, roles: { id: user.id, roleIds } },
    );
    const { username, password } = user;
    const tokens = await tokensFor(tenant, app, { grant_type: 'password', username, password });
    return { answer: await tenant.query(QUERY), app, tokens, roleIds };
  },
  async finish(tenant, { answer, app, tokens, roleIds }) {
    assert.deepEqual(cutTo(answer, await tenant.query(QUERY)), answer);
    await assert.rejects(tenant.mutate('createGroup', { name: 'STAFF' }), /already in use/);

    const kept = await tokensFor(tenant, app, refreshing(tokens));
    const { payload } = await verifyJwt(tenant, kept.access_token);
    assert.deepEqual([payload.scope, payload.roles], ['roles admin', ['Admin']]);
    // The grant remembers the one API for which the user had the scope.
    await tenant.mutate('updateRole', { id: roleIds[0], permissions: [{ scope: 'admin' }] });
    await tenant.mutate('updateClient', { id: app.id, audience: ['elsewhere'] });
    const moved = await tokensFor(tenant, app, refreshing(kept));
    assert.equal((await verifyJwt(tenant, moved.access_token)).payload.scope, 'roles');
  },
});
