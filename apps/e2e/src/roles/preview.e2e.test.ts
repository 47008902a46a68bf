import { beforeAll, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { A, B, openCompany } from './test-helpers/company.ts';

const PREVIEW = `query ($clientId: ID!, $userId: ID!, $scopes: [String!], $resources: [String!]) {
  previewTokens(clientId: $clientId, userId: $userId, scopes: $scopes, resources: $resources) {
    refusal { error reason } scopes droppedScopes idToken accessToken introspection userinfo
  }
}`;

let c, app, user, group;
beforeAll(async () => {
  c = await openCompany();
  app = await c.newApp({ accessTokenClaims: ['org'] });
  const profile = { name: 'Ada', username: 'ada', claims: { org: 'o-1' } };
  ({ user, group } = await c.newMember([{ scope: 'admin', resource: A }], profile));
});

const ask = (more) => c.graphql(PREVIEW, { clientId: app.id, userId: user.id, ...more });
const preview = async (more) => (await ask(more)).data.previewTokens;

const PASSING = ['iat', 'exp', 'jti', 'auth_time', 'at_hash'];
const lasting = (claims) =>
  Object.fromEntries(Object.entries(claims).filter(([name]) => !PASSING.includes(name)));

test.each([
  [A, []],
  [B, ['admin']],
])('the preview for %s is what a sign-in gives', async (resource, droppedScopes) => {
  const scopes = ['openid', 'profile', 'groups', 'roles', 'read', 'admin'];
  const shown = await preview({ scopes, resources: [resource] });
  const { body } = await c.password(app, user, { scope: scopes.join(' '), resource });
  expect(shown).toMatchObject({ refusal: null, scopes: body.scope.split(' '), droppedScopes });
  expect(shown.accessToken).toMatchObject({ org: 'o-1', groups: [group.name] });
  expect(lasting(shown.idToken)).toEqual(lasting(decodeJwt(body.id_token)));
  expect(lasting(shown.accessToken)).toEqual(lasting(decodeJwt(body.access_token)));
  expect(lasting(shown.introspection)).toEqual(lasting(await c.introspect(body.access_token)));
  expect(shown.userinfo).toEqual(await c.claimsAtUserinfo(body.access_token));
});

test('a preview gives no consent, and has only the parts that a sign-in would', async () => {
  const opaque = await c.newApp({ accessTokenFormat: 'OPAQUE' });
  expect(await preview({ clientId: opaque.id, scopes: ['read'] })).toMatchObject({
    ...{ idToken: null, accessToken: null, userinfo: null },
    introspection: { active: true, scope: 'read' },
  });
  await c.allow(app, user, { scope: 'read' });
  const { error } = await c.allow(opaque, user, { scope: 'read', prompt: 'none' });
  expect(error).toBe('consent_required');
});

test('a preview says why a user would be refused', async () => {
  const limited = await c.newApp({ allowedGroupIds: [(await c.newGroup()).id] });
  const disabled = await c.newUser();
  await c.mutate('disableUser', { id: disabled.id });
  for (const [input, error, reason] of [
    [{ clientId: limited.id }, 'access_denied', 'not_in_allowed_group'],
    [{ scopes: ['admin'] }, 'access_denied', 'no_role'],
    [{ userId: disabled.id }, 'access_denied', 'user_cut_off'],
    [{ scopes: ['unknown'] }, 'invalid_scope', null],
    [{ resources: ['no URI'] }, 'invalid_target', null],
  ]) {
    expect(await preview(input)).toMatchObject({ refusal: { error, reason }, scopes: [] });
  }
  for (const field of ['clientId', 'userId']) {
    const { errors } = await ask({ [field]: 'nobody' });
    expect(errors[0].extensions).toEqual({ code: 'NOT_FOUND', field });
  }
});
