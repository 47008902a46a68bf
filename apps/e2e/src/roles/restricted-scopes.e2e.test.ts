import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { fieldsOf } from '../pages/test-helpers/stage.ts';
import { outcome } from '../token/test-helpers/issuer.ts';
import { explain, verdicts } from '../token/test-helpers/verdicts.ts';
import { A, B, openCompany } from './test-helpers/company.ts';

const ADMIN = [{ scope: 'admin' }];
const ADMIN_OF_A = [{ scope: 'admin', resource: A }];

let c, app, admin, plain;
beforeAll(async () => {
  c = await openCompany();
  app = await c.newApp({ exchange: { audiences: [A, B] } });
  [admin, plain] = [(await c.newMember(ADMIN)).user, await c.newUser()];
});

const reach = ({ body }) => {
  const { aud, scope } = decodeJwt(body.access_token);
  return { aud, scope };
};

describe.each([
  [
    'password',
    async (user, scope) => (await c.password(app, user, { scope })).body,
    'invalid_scope',
  ],
  [
    'code',
    async (user, scope) => {
      const response = await c.allow(app, user, { scope });
      return response.error ? response : (await c.redeem(app, response)).body;
    },
  ],
  ['implicit', (user, scope) => c.allow(app, user, { scope, response_type: 'token' })],
  ['hybrid', (user, scope) => c.allow(app, user, { scope, response_type: 'code token' })],
  [
    'device',
    async (user, scope) => {
      const { page, poll } = await c.connectDevice(app, user, { scope });
      if (page.status === 200) await user.browser.press(page, 'Allow');
      return (await poll()).body;
    },
  ],
])('in the %s grant', (...[, obtain, refusal = 'access_denied']) => {
  test('a restricted scope comes only through a role', async () => {
    expect(decodeJwt((await obtain(admin, 'read admin')).access_token).scope).toBe('read admin');
    expect(decodeJwt((await obtain(plain, 'read admin')).access_token).scope).toBe('read');
    expect((await obtain(plain, 'admin')).error).toBe(refusal);
  });
});

test('in the password grant, an API for which the user has no role drops out', async () => {
  const answer = await c.password(app, plain, { scope: 'openid admin', resource: A });
  expect(reach(answer)).toEqual({ aud: decodeJwt(answer.body.id_token).iss, scope: 'openid' });
});

test('client credentials are not restricted', async () => {
  const token = await c.ownToken(app, { scope: 'admin' });
  expect(await c.introspect(token)).toMatchObject({ active: true, scope: 'admin' });
});

test('a role gained later needs a new authorization, and a new consent', async () => {
  const [user, group] = [await c.newUser(), await c.newGroup(ADMIN)];
  const asked = { scope: 'read admin' };
  const page = await c.visit(app, user, asked);
  expect(page.text).toContain('read');
  expect(page.text).not.toContain('admin');
  const response = fieldsOf((await user.browser.press(page, 'Allow')).callback);
  const { refresh_token } = (await c.redeem(app, response)).body;
  expect(await c.allow(app, user, { ...asked, prompt: 'none' })).toHaveProperty('code');

  await group.add(user);
  expect((await c.refresh(app, refresh_token, asked)).body.scope).toBe('read');
  expect((await c.allow(app, user, { ...asked, prompt: 'none' })).error).toBe('consent_required');
  expect((await c.redeem(app, await c.allow(app, user, asked))).body.scope).toBe('read admin');
});

test('a role gained while the consent page is open is shown before it is given', async () => {
  const [user, group] = [await c.newUser(), await c.newGroup(ADMIN)];
  const page = await c.visit(app, user, { scope: 'read admin' });
  await group.add(user);
  const again = await user.browser.press(page, 'Allow');
  expect(again.callback).toBeUndefined();
  expect(again.text).toContain('admin');
});

describe('a permission for one API', () => {
  let user;
  beforeAll(async () => {
    ({ user } = await c.newMember(ADMIN_OF_A));
  });

  test('gives its scope only there, also after a role for the other is gained', async () => {
    const { user } = await c.newMember(ADMIN_OF_A);
    const page = await c.visit(app, user, { scope: 'read admin', resource: [A, B] });
    expect(page.text.match(/admin/g)).toHaveLength(1);
    const first = await c.redeem(app, fieldsOf((await user.browser.press(page, 'Allow')).callback));
    expect(reach(first)).toEqual({ aud: [A, B], scope: 'read' });

    await (await c.newGroup(ADMIN)).add(user);
    const forA = await c.refresh(app, first.body.refresh_token, { resource: A });
    expect(reach(forA)).toEqual({ aud: A, scope: 'read admin' });
    const forB = await c.refresh(app, forA.body.refresh_token, { resource: B });
    expect(reach(forB)).toEqual({ aud: B, scope: 'read' });
    expect(await verdicts(c, app, forB.body.refresh_token)).toEqual(['read', 'read', 'read']);
  });

  test('lets the other API drop out', async () => {
    const answer = await c.redeem(
      app,
      await c.allow(app, user, { scope: 'admin', resource: [A, B] }),
    );
    expect(reach(answer)).toEqual({ aud: A, scope: 'admin' });
  });

  test('counts with no resource only if the default audience is that API', async () => {
    const scopeFrom = async (client) =>
      (await c.password(client, user, { scope: 'read admin' })).body.scope;
    expect(await scopeFrom(app)).toBe('read');
    expect(await scopeFrom(await c.newApp({ audience: [A] }))).toBe('read admin');
    expect(await scopeFrom(await c.newApp({ audience: [B] }))).toBe('read');
  });

  test('is checked for the new audience of an exchange', async () => {
    const { body } = await c.password(app, user, { scope: 'read admin', resource: A });
    const exchanged = (fields) => c.exchange(app, body.access_token, fields);
    expect(reach(await exchanged({ resource: A }))).toEqual({ aud: A, scope: 'read admin' });
    expect(reach(await exchanged({ resource: B }))).toEqual({ aud: B, scope: 'read' });
    expect(outcome(await exchanged({ resource: B, scope: 'admin' }))).toBe('400 invalid_scope');
  });
});

describe('taking a scope away', () => {
  test.each([
    ['the user leaves the group', ({ user, group }) => group.remove(user)],
    ['the group is deleted', ({ group }) => c.mutate('deleteGroup', { id: group.id })],
    ['the role is deleted', ({ group }) => c.mutate('deleteRole', { id: group.role.id })],
    [
      'the role loses its permission',
      ({ group }) => c.mutate('updateRole', { id: group.role.id, permissions: [] }),
    ],
  ])('holds from the next request when %s', async (_, act) => {
    const member = await c.newMember(ADMIN);
    const both = (await c.password(app, member.user, { scope: 'read admin' })).body;
    const only = (await c.password(app, member.user, { scope: 'admin' })).body;
    const scopes = async ({ access_token }) =>
      new Set((await c.introspectEverywhere(access_token)).map((it) => it.active && it.scope));
    expect(await scopes(both)).toEqual(new Set(['read admin']));
    await act(member);

    expect(await scopes(both)).toEqual(new Set(['read']));
    expect(await scopes(only)).toEqual(new Set([undefined]));
    expect(await explain(c, both.access_token)).toMatchObject({ active: true, scopes: ['read'] });
    expect((await c.exchange(app, both.access_token)).body.scope).toBe('read');
    expect(outcome(await c.exchange(app, only.access_token))).toBe('400 invalid_scope');
    expect(await verdicts(c, app, both.refresh_token)).toEqual(['read', 'read', 'read']);
    expect(await verdicts(c, app, only.refresh_token)).toEqual([
      'nothing_left',
      'inactive',
      'invalid_grant',
    ]);
  });

  test('holds for a scope that becomes restricted, and for its claims asked for by name', async () => {
    const byScope = (await c.password(app, plain, { scope: 'openid email' })).body;
    const claims = JSON.stringify({ userinfo: { email: null } });
    const byName = (await c.redeem(app, await c.allow(app, plain, { scope: 'openid', claims })))
      .body;
    expect(await c.claimsAtUserinfo(byName.access_token)).toHaveProperty('email');

    await c.mutate('updateTenant', { restrictedScopes: ['admin', 'email'] });
    expect((await c.introspect(byScope.access_token)).scope).toBe('openid');
    for (const { access_token } of [byScope, byName]) {
      expect(await c.claimsAtUserinfo(access_token)).toEqual({ sub: plain.id });
    }
    await c.mutate('updateTenant', { restrictedScopes: ['admin'] });
  });
});
