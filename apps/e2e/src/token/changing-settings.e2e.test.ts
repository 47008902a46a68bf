import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { openIssuer, outcome } from './test-helpers/issuer.ts';
import { explain, verdicts } from './test-helpers/verdicts.ts';

const TYPE = 'urn:ietf:params:oauth:token-type:access_token';
const DEVICE_CODE = 'urn:ietf:params:oauth:grant-type:device_code';
const GRANTS = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'DEVICE_CODE', 'TOKEN_EXCHANGE'];

let t;
beforeAll(async () => {
  t = await openIssuer();
});

const define = (resource, scopes) => t.mutate('createApi', { resource, name: 'API', scopes });
const remove = (resource) =>
  t.graphql(`mutation { deleteApi(input: { resource: "${resource}" }) { __typename } }`);
const defineAgain = (resource, scopes) => remove(resource).then(() => define(resource, scopes));
const claimsOf = ({ body }) => decodeJwt(body.access_token);

/** API `a` has the scope read, and API `b` has write. */
async function twoApis(scope = 'read write') {
  const [a, b] = ['a', 'b'].map((name) => `https://${name}.example.com/${randomUUID()}`);
  await define(a, ['read']);
  await define(b, ['write']);
  const app = await t.createApp({ grantTypes: GRANTS, audience: ['usual'] });
  const change = (input) => t.mutate('updateClient', { id: app.id, ...input });
  const asked = { scope, resource: [a, b] };
  return { a, b, app, change, asked, signIn: () => t.signIn(app, asked) };
}

describe('a grant for two APIs', () => {
  test.each([
    ['the client loses a scope', ({ change }) => change({ scopes: ['read'] })],
    ['an API is deleted', ({ b }) => remove(b)],
    ['an API is defined again', ({ b }) => defineAgain(b, ['write'])],
    ['an API loses its scope', ({ b }) => t.mutate('updateApi', { resource: b, scopes: ['x'] })],
  ])('gives what is left when %s', async (_, act) => {
    const world = await twoApis();
    const { a, b, app } = world;
    const { refresh_token } = await world.signIn();
    const form = await t.authorize(app, world.asked);
    await act(world);

    expect(await explain(t, form.code)).toMatchObject({ active: true, scopes: ['read'] });
    expect(claimsOf(await t.token(form, app))).toMatchObject({ aud: a, scope: 'read' });
    expect(outcome(await t.refresh(app, refresh_token, { resource: b }))).toBe(
      '400 invalid_target',
    );
    expect(await verdicts(t, app, refresh_token)).toEqual(['read', 'read', 'read']);
  });

  test('a scope that was allowed for one API does not pass to the other', async () => {
    const { a, b, app, signIn } = await twoApis();
    const { refresh_token } = await signIn();
    await t.mutate('updateApi', { resource: a, scopes: ['read', 'write'] });

    const forA = await t.refresh(app, refresh_token, { resource: a });
    expect(claimsOf(forA)).toMatchObject({ aud: a, scope: 'read' });
    const forB = await t.refresh(app, forA.body.refresh_token, { resource: b });
    expect(claimsOf(forB)).toMatchObject({ aud: b, scope: 'write' });
    expect(await verdicts(t, app, forB.body.refresh_token)).toEqual(['read', 'read', 'read']);
    expect(claimsOf({ body: await signIn() })).toMatchObject({ aud: [a, b], scope: 'read write' });
  });

  test('a narrower scope leaves an API out of one token', async () => {
    const { a, b, app, signIn } = await twoApis();
    const narrow = await t.refresh(app, (await signIn()).refresh_token, { scope: 'read' });
    expect(claimsOf(narrow)).toMatchObject({ aud: a, scope: 'read' });
    expect(claimsOf(await t.refresh(app, narrow.body.refresh_token)).aud).toEqual([a, b]);
  });

  test('with no API left, the OpenID Connect scopes are for the issuer alone', async () => {
    const { app, change, signIn } = await twoApis('openid read write');
    const { refresh_token } = await signIn();
    await change({ scopes: ['openid'] });
    const answer = await t.refresh(app, refresh_token);
    expect(claimsOf(answer)).toMatchObject({ aud: t.issuer, scope: 'openid' });
  });

  test.each([
    [{ scopes: ['openid'] }, 'nothing_left', 'invalid_grant'],
    [{ grantTypes: ['AUTHORIZATION_CODE'] }, 'grant_type_removed', 'unauthorized_client'],
  ])('after %j the refresh token is inactive, and not spent', async (input, reason, error) => {
    const { app, change, signIn } = await twoApis();
    const { refresh_token } = await signIn();
    await change(input);
    expect(await verdicts(t, app, refresh_token)).toEqual([reason, 'inactive', error]);
    await change({ scopes: ['read', 'write'], grantTypes: GRANTS });
    expect(await verdicts(t, app, refresh_token)).toEqual(Array(3).fill('read write'));
  });
});

describe('an access token', () => {
  const exchange = (app, subject_token, fields = {}) => {
    const grant_type = 'urn:ietf:params:oauth:grant-type:token-exchange';
    return t.token({ grant_type, subject_token, subject_token_type: TYPE, ...fields }, app);
  };

  test('outlasts its API, but does not pass to a new one with that name', async () => {
    const { a, b, app, asked, signIn } = await twoApis();
    const { access_token } = await signIn();
    await remove(b);
    expect(await t.introspect(access_token)).toMatchObject({ active: true, scope: 'read write' });
    expect(claimsOf(await exchange(app, access_token))).toMatchObject({ aud: a, scope: 'read' });
    expect(outcome(await exchange(app, access_token, { audience: b }))).toBe('400 invalid_target');

    await define(b, ['write']);
    expect(await t.isActive(access_token)).toBe(false);
    expect((await explain(t, access_token)).reason).toBe('api_redefined');
    expect(outcome(await exchange(app, access_token))).toBe('400 invalid_request');
    expect(await t.isActive((await t.signIn(app, asked)).access_token)).toBe(true);
    const job = await t.createClient({ audience: [b] });
    expect(await t.isActive(await t.ownToken(job))).toBe(true);

    await t.post('/revoke', { token: access_token }, app);
    await remove(b);
    expect(await t.isActive(access_token)).toBe(false);
  });

  test('is exchanged for what is left, less a standard scope that it lacks', async () => {
    const { a, app, change, signIn } = await twoApis();
    const { access_token } = await signIn();
    await change({ scopes: ['read'] });
    const answer = await exchange(app, access_token, { scope: 'read offline_access' });
    expect(claimsOf(answer)).toMatchObject({ aud: a, scope: 'read' });
  });
});

describe('a device that waits for its user', () => {
  async function waiting(scope) {
    const world = await twoApis();
    const form = new URLSearchParams({ scope, resource: world.a });
    const { body } = await t.post('/device_authorization', form, world.app);
    const poll = () =>
      t.token({ grant_type: DEVICE_CODE, device_code: body.device_code }, world.app);
    await defineAgain(world.a, ['read']);
    return { ...body, poll };
  }

  test('gets nothing of an API that was defined again meanwhile', async () => {
    const { verification_uri_complete, poll } = await waiting('openid read');
    await t.browser.answerDevice(verification_uri_complete, t.login);
    expect(claimsOf(await poll())).toMatchObject({ aud: t.issuer, scope: 'openid' });
  });

  test('is told when nothing is left', async () => {
    const { device_code, verification_uri_complete, poll } = await waiting('read');
    await expect(t.browser.answerDevice(verification_uri_complete, t.login)).rejects.toThrow(
      /with 400/,
    );
    expect((await explain(t, device_code)).reason).toBe('nothing_left');
    expect(outcome(await poll())).toBe('400 invalid_grant');
  });
});
