import { randomUUID } from 'node:crypto';
import { beforeAll, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { roamingBrowser } from '../pages/test-helpers/stage.ts';
import { A, B, openCompany } from './test-helpers/company.ts';

let c, app;
beforeAll(async () => {
  c = await openCompany();
  app = await c.newApp({ exchange: { audiences: [A] } });
});

const signIn = async (user, scope, client = app, fields = {}) =>
  (await c.password(client, user, { scope, ...fields })).body;

/** What the ID token, UserInfo, the access token and each replica's introspection say. */
const everywhere = async ({ id_token, access_token }) => [
  decodeJwt(id_token),
  await c.claimsAtUserinfo(access_token),
  decodeJwt(access_token),
  ...(await c.introspectEverywhere(access_token)),
];

test('an ID token has the claims of its scopes, as they are at each refresh', async () => {
  const user = await c.newUser({ name: 'Ada', claims: { team: 'Engines' } });
  const tokens = await signIn(user, 'openid profile');
  expect(decodeJwt(tokens.id_token)).toMatchObject({ name: 'Ada', team: 'Engines' });
  expect(decodeJwt(tokens.id_token)).not.toHaveProperty('email');
  expect(decodeJwt(tokens.access_token)).not.toHaveProperty('name');

  await c.mutate('updateUser', { id: user.id, name: 'Renamed User' });
  const { body } = await c.refresh(app, tokens.refresh_token);
  expect(decodeJwt(body.id_token).name).toBe('Renamed User');
});

test('idTokenClaims turns that off, unless the ID token is all that the client gets', async () => {
  const [user, bare] = [await c.newUser({ name: 'Ada' }), await c.newApp({ idTokenClaims: false })];
  const asked = { scope: 'openid profile', nonce: 'n' };
  const nameIn = async (client, response_type) =>
    decodeJwt((await c.allow(client, user, { ...asked, response_type })).id_token).name;
  expect(decodeJwt((await signIn(user, asked.scope, bare)).id_token).name).toBeUndefined();
  expect(await nameIn(bare, 'id_token token')).toBeUndefined();
  expect(await nameIn(bare, 'id_token')).toBe('Ada');
  expect(await nameIn(app, 'code id_token')).toBe('Ada');
});

test('groups and roles are flat lists everywhere, and follow a change at once', async () => {
  const { user, group } = await c.newMember([], { claims: { groups: ['old'], roles: 'admin' } });
  const tokens = await signIn(user, 'openid groups roles admin read', app, { resource: A });
  expect(tokens.scope).toBe('openid groups roles read');
  for (const claims of await everywhere(tokens)) {
    expect(claims).toMatchObject({
      groups: [group.name, 'old'],
      roles: [group.role.name, 'admin'],
    });
  }

  const name = `renamed ${randomUUID()}`;
  await c.mutate('updateGroup', { id: group.id, name });
  expect((await c.introspect(tokens.access_token)).groups).toEqual([name, 'old']);
  await group.remove(user);
  for (const claims of await everywhere((await c.refresh(app, tokens.refresh_token)).body)) {
    expect(claims).toMatchObject({ groups: ['old'], roles: ['admin'] });
  }
  expect((await c.introspect(tokens.access_token)).groups).toEqual(['old']);

  const { access_token } = await signIn(user, 'openid profile');
  expect(await c.claimsAtUserinfo(access_token)).toMatchObject({ groups: ['old'], roles: 'admin' });
});

test('the two scopes are announced, put in words, and dropped for a client without them', async () => {
  const metadata = await (await fetch(`${c.issuer}/.well-known/openid-configuration`)).json();
  for (const names of [metadata.scopes_supported, metadata.claims_supported]) {
    expect(names).toEqual(expect.arrayContaining(['groups', 'roles']));
  }
  const user = await c.newUser();
  const { text } = await c.visit(app, user, { scope: 'groups' });
  expect(text).toContain('See which groups you are in');
  const without = await c.newApp({ scopes: ['read'] });
  expect((await signIn(user, 'read groups roles', without)).scope).toBe('read');
});

test("consent to an API's own scope named roles is for that API alone", async () => {
  const [one, other] = ['one', 'other'].map((name) => `https://${name}.example.com`);
  for (const resource of [one, other]) {
    await c.mutate('createApi', { resource, name: 'People', scopes: ['roles', 'read'] });
  }
  const user = await c.newUser();
  await c.allow(app, user, { scope: 'read', resource: other });
  const { body } = await c.redeem(app, await c.allow(app, user, { scope: 'roles', resource: one }));
  expect(decodeJwt(body.access_token)).toMatchObject({ aud: one, scope: 'roles' });
  const silently = (fields) => c.allow(app, user, { scope: 'roles', prompt: 'none', ...fields });
  expect(await silently({ resource: one })).toHaveProperty('code');
  expect((await silently({ resource: other })).error).toBe('consent_required');
  expect((await silently({})).error).toBe('consent_required');
});

test("accessTokenClaims are the issuing client's, in an exchange too", async () => {
  const user = await c.newUser({ claims: { org: 'o-1', level: 3 } });
  const first = await c.newApp({ accessTokenClaims: ['org', 'email', 'absent'] });
  const second = await c.newApp({
    ...{ exchange: { subjectClientIds: [first.id], audiences: [B] } },
    ...{ accessTokenClaims: ['level'], scopes: ['read', 'roles'] },
  });
  const { access_token } = await signIn(user, 'read groups roles', first);
  const exchanged = (await c.exchange(second, access_token, { resource: B })).body.access_token;
  for (const read of [decodeJwt, c.introspect]) {
    const pick = async (token) => {
      const { org, email, level, groups, roles } = await read(token);
      return { org, email, level, groups, roles };
    };
    expect(await pick(access_token)).toEqual({
      org: 'o-1',
      email: user.email,
      groups: [],
      roles: [],
    });
    expect(await pick(exchanged)).toEqual({ level: 3, roles: [] });
  }
  for (const name of ['sub', 'scope', 'active', 'username', 'groups']) {
    await expect(c.newApp({ accessTokenClaims: [name] })).rejects.toThrow('accessTokenClaims');
  }
});

test('introspection has a username where the scope shows one', async () => {
  const user = await c.newUser({ username: 'ada' });
  const usernames = async (scope) => {
    const { access_token, refresh_token } = await signIn(user, scope);
    const answers = [await c.introspect(access_token), await c.introspect(refresh_token, app)];
    return answers.map(({ username }) => username);
  };
  expect(await usernames('profile email')).toEqual(['ada', 'ada']);
  expect(await usernames('email')).toEqual([user.email, user.email]);
  expect(await usernames('read')).toEqual([undefined, undefined]);
});

test('a sub from another server is the sub everywhere', async () => {
  const [sub, login] = ['auth0|sam@example.com', { username: 'sam', password: 'plum-kettle-47' }];
  await c.mutate('importUsers', { users: [{ id: sub, username: login.username }] });
  await c.mutate('setUserPassword', { id: sub, password: login.password });
  const user = { login, browser: roamingBrowser() };
  const tokens = await signIn(user, 'openid read');
  const acting = await c.exchange(app, await c.ownToken(app, { scope: 'read' }), {
    actor_token: tokens.access_token,
  });
  const refreshed = (await c.refresh(app, tokens.refresh_token)).body;
  const claims = JSON.stringify({ id_token: { sub: { value: sub } } });
  const asked = { response_type: 'id_token token', scope: 'openid', nonce: 'n', claims };
  const answers = [
    ...(await everywhere(refreshed)),
    ...(await everywhere(await c.allow(app, user, asked))),
    await c.introspect(refreshed.refresh_token, app),
    decodeJwt(acting.body.access_token).act,
    (await c.introspect(acting.body.access_token)).act,
  ];
  expect(new Set(answers.map((it) => it.sub))).toEqual(new Set([sub]));
});

test('what has no room in a token is left out whole, named, and served', async () => {
  const groups = Array.from({ length: 300 }, (_, index) => `department number ${index}`);
  const user = await c.newUser({ name: 'Ada', claims: { groups } });
  const tokens = await signIn(user, 'openid profile groups roles');
  for (const token of [tokens.id_token, tokens.access_token]) {
    expect(token.length).toBeLessThan(8192);
    expect(decodeJwt(token)).not.toHaveProperty('groups');
    expect(decodeJwt(token)).toMatchObject({
      roles: [],
      _claim_names: { groups: 'userinfo' },
      _claim_sources: { userinfo: { endpoint: `${c.issuer}/userinfo` } },
    });
  }
  expect(decodeJwt(tokens.id_token).name).toBe('Ada');
  expect((await c.introspect(tokens.access_token)).groups).toEqual(groups);
  expect((await c.claimsAtUserinfo(tokens.access_token)).groups).toEqual(groups);

  const { access_token } = await signIn(user, 'profile groups');
  expect(await c.claimsAtUserinfo(access_token)).toEqual({ sub: user.id, groups });
});
