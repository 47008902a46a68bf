import { expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { clientWith, holderWith, issuerAt, tenant, World } from '../test-helpers/fixtures.ts';
import { describeUserToken } from './introspection.ts';

const DERIVED_ID = `sub=${'a'.repeat(32)}`;
const scopes = ['openid', 'profile', 'roles', 'mail', 'files'];

/** A user who has signed in, and whose directory has gone down since. */
async function afterOutage(scope, { username = 'user', ...settings } = {}) {
  const [world, client] = [new World(), clientWith({ scopes, ...settings })];
  world.tenant = { ...tenant, restrictedScopes: ['files'] };
  world.holder = holderWith({ groups: [{ id: 'staff' }], permissions: [{ scope: 'files' }] });
  const { access_token, refresh_token } = await world.signIn(client, { scope, username });
  Object.assign(world, { directoryIsDown: true, userLoads: 0 });
  const refresh = (fields = {}) =>
    world.request(client, { grant_type: 'refresh_token', refresh_token, ...fields });
  return { world, client, refresh, record: world.recordOf(access_token) };
}

test.each([
  ['openid mail', {}, {}],
  ['openid profile', { idTokenClaims: false }, {}],
  ['openid files', {}, { scope: 'openid' }],
  ['openid roles', { idTokenClaims: false, tokens: { accessTokenFormat: 'opaque' } }, {}],
])('a refresh of %s with %j and %j loads no user', async (scope, settings, fields) => {
  const { world, refresh } = await afterOutage(scope, settings);
  expect(await refresh(fields)).toHaveProperty('id_token');
  expect(world.userLoads).toBe(0);
});

test('client credentials load no user, whatever the client is set to', async () => {
  const settings = { allowedGroupIds: ['staff'], accessTokenClaims: ['name'] };
  const { world, client } = await afterOutage('mail', settings);
  const { scope } = await world.request(client, { grant_type: 'client_credentials' });
  expect([scope, world.userLoads]).toEqual([scopes.join(' '), 0]);
});

test('in an outage a refresh leaves out the ID token, and a first issue fails', async () => {
  const { world, client, refresh } = await afterOutage('openid profile');
  const answer = await refresh();
  expect(answer).toHaveProperty('access_token');
  expect(answer).not.toHaveProperty('id_token');
  await expect(world.signIn(client, { scope: 'openid profile' })).rejects.toThrow('down');
});

test.each([
  ['roles', {}],
  ['mail files', {}],
  ['mail', { allowedGroupIds: ['staff'] }],
  ['mail', { accessTokenClaims: ['name'] }],
  ['mail', { username: DERIVED_ID }],
])('in an outage a refresh of %s with %j fails, and spends nothing', async (scope, settings) => {
  const { world, refresh } = await afterOutage(scope, settings);
  await expect(refresh()).rejects.toThrow('down');
  expect(world.events).toHaveLength(1);
  world.directoryIsDown = false;
  expect((await refresh()).scope).toBe(scope);
});

test('in an outage introspection leaves out the username, but never a list', async () => {
  const users = { user: () => Promise.reject(new Error('down')), userIfAvailable: async () => {} };
  const describe = async (scope) => {
    const { client, record } = await afterOutage(scope);
    return describeUserToken(issuerAt().url, client, users, record);
  };
  expect(await describe('profile')).toMatchObject({ active: true, username: undefined });
  await expect(describe('profile roles')).rejects.toThrow('down');
});

test('a stored claim never sets one that the server does, even if a client names it', async () => {
  const world = new World();
  const claims = { scope: 'admin', act: { sub: 'x' }, groups: ['admins'], org: 'o-1' };
  world.holder = holderWith({ user: { claims } });
  const client = clientWith({ scopes: [], accessTokenClaims: Object.keys(claims) });
  const { scope, act, groups, org } = decodeJwt((await world.signIn(client)).access_token);
  expect({ scope, act, groups, org }).toEqual({ org: 'o-1' });
});
