import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { waitFor } from '../harness/index.ts';
import { CALLBACK, openIssuer, outcome, replicaUrl, seconds } from './test-helpers/issuer.ts';
import { explain, verdicts } from './test-helpers/verdicts.ts';

const API = 'https://api.example.com';
const audienceOf = ({ access_token }) => decodeJwt(access_token).aud;

let t, app;
beforeAll(async () => {
  t = await openIssuer();
  const grantTypes = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'DEVICE_CODE', 'CLIENT_CREDENTIALS'];
  app = await t.createApp({ grantTypes });
  await t.mutate('createApi', { resource: API, name: 'API', scopes: ['read'] });
});

test.each([
  [{ scope: 'openid profile groups:all' }, 'openid profile'],
  [{ scope: 'read offline_access phone' }, 'read'],
  [{ scope: 'read write', resource: API }, 'read'],
])('a refresh may repeat the scope of %j', async (asked, scope) => {
  const tokens = await t.signIn(app, asked);
  const { body } = await t.refresh(app, tokens.refresh_token, { scope: asked.scope });
  expect([tokens.scope, body.scope]).toEqual([scope, scope]);
});

describe('the audience parameter', () => {
  test('names an API at /authorize, /par, /device_authorization and /token', async () => {
    const asked = { audience: API, scope: 'read' };
    expect(audienceOf(await t.signIn(app, { ...asked, prompt: 'login consent' }))).toBe(API);
    expect(decodeJwt(await t.ownToken(app, asked)).aud).toBe(API);

    const request = { ...asked, response_type: 'code', redirect_uri: CALLBACK };
    const { request_uri } = (await t.post('/par', request, app)).body;
    const pushed = await t.signIn(app, { request_uri, code_challenge: undefined });
    expect(audienceOf(pushed)).toBe(API);

    const device = (await t.post('/device_authorization', asked, app)).body;
    await t.browser.answerDevice(device.verification_uri_complete, t.login);
    const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
    const { body } = await t.token({ grant_type, device_code: device.device_code }, app);
    expect(audienceOf(body)).toBe(API);
  });

  test('is ignored when it names no API, or under a grant that has none', async () => {
    const tokens = await t.signIn(app, { audience: ['https://other.example', 'other'] });
    const { body } = await t.refresh(app, tokens.refresh_token, { audience: API });
    expect([tokens, body].map(audienceOf)).toEqual([t.issuer, t.issuer]);
  });
});

describe('a client that does not rotate refresh tokens', () => {
  const rotate = ({ id }, rotateRefreshTokens) =>
    t.mutate('updateClient', { id, rotateRefreshTokens });

  test('uses one token on every replica at once, and each use renews it', async () => {
    const speaker = await t.createApp({ rotateRefreshTokens: false, refreshGraceSeconds: 0 });
    const { refresh_token } = await t.signIn(speaker, { scope: 'read' });
    const { iat, exp } = await t.introspect(refresh_token, speaker);
    await waitFor(() => seconds() > iat);
    const form = { grant_type: 'refresh_token', refresh_token };
    const answers = await Promise.all(
      [0, 1, 2, 3].map((turn) => t.post(replicaUrl('token', t, '/token', turn), form, speaker)),
    );
    expect(answers.map(({ body }) => body.refresh_token)).toEqual(Array(4).fill(refresh_token));
    expect((await t.introspect(refresh_token, speaker)).exp).toBeGreaterThan(exp);
    expect(await verdicts(t, speaker, refresh_token)).toEqual(['read', 'read', 'read']);
  });

  test('can turn rotation on and off, and a token that was spent stays spent', async () => {
    const speaker = await t.createApp({ rotateRefreshTokens: false, refreshGraceSeconds: 0 });
    const { refresh_token: first } = await t.signIn(speaker);
    await t.refresh(speaker, first);
    await rotate(speaker, true);
    const { refresh_token: second } = (await t.refresh(speaker, first)).body;
    expect(second).not.toBe(first);
    await rotate(speaker, false);
    expect((await t.refresh(speaker, second)).body.refresh_token).toBe(second);
    expect(await verdicts(t, speaker, first)).toEqual(['used', 'inactive', 'invalid_grant']);
    expect((await explain(t, second)).reason).toBe('grant_revoked');
  });

  test('must be confidential, or require DPoP', async () => {
    const input = { type: 'PUBLIC', rotateRefreshTokens: false };
    await expect(t.createApp(input)).rejects.toThrow(/rotateRefreshTokens/);
    expect(await t.createApp({ ...input, requireDpop: true })).toHaveProperty('id');
  });
});

test('with typ JWT, neither an access token nor an ID token passes for the other', async () => {
  const id = 'plain-typ';
  const client = await t.createApp({ id, accessTokenType: 'JWT', audience: [id] });
  const { access_token, id_token } = await t.signIn(client);
  expect(decodeProtectedHeader(access_token).typ).toBe('JWT');
  expect([await t.isActive(access_token), await t.isActive(id_token)]).toEqual([true, false]);
  expect(await t.authorize(client, { id_token_hint: id_token })).toHaveProperty('code');
  await expect(t.authorize(client, { id_token_hint: access_token })).rejects.toThrow(
    /error=invalid_request/,
  );
});

test('a JWT of over 16 KB is refused when it is asked for, before the user is', async () => {
  const scopes = Array.from({ length: 100 }, (_, n) => `${n}`.padEnd(126, 'x'));
  const grantTypes = ['AUTHORIZATION_CODE', 'DEVICE_CODE', 'CLIENT_CREDENTIALS'];
  const client = await t.createApp({ scopes, grantTypes });
  const { body } = await t.token({ grant_type: 'client_credentials' }, client);
  expect(body).toEqual({
    error: 'invalid_scope',
    error_description: expect.stringMatching(/16 KB/),
  });
  expect(outcome(await t.post('/device_authorization', {}, client))).toBe('400 invalid_scope');
  await expect(t.authorize(client)).rejects.toThrow(/error=invalid_scope/);

  const scope = scopes.slice(0, 80).join(' ');
  for (const token of [
    await t.ownToken(client, { scope }),
    (await t.signIn(client, { scope: scopes.slice(0, 50).join(' ') })).access_token,
  ]) {
    expect(token.length).toBeGreaterThan(8192);
    expect(await t.isActive(token)).toBe(true);
  }
  await t.mutate('updateClient', { id: client.id, accessTokenFormat: 'OPAQUE' });
  expect(await t.isActive((await t.signIn(client)).access_token)).toBe(true);
});

test('an audience that no JWT has room for is refused, unless the client has it already', async () => {
  const audience = Array.from({ length: 10 }, (_, n) => `${n}`.padEnd(500, '票'));
  await expect(t.createClient({ audience })).rejects.toThrow(/audience is too long/);
  const { id } = await t.createClient({ audience, accessTokenFormat: 'OPAQUE' });
  await t.mutate('updateClient', { id, accessTokenFormat: 'JWT' });
  await expect(t.mutate('updateClient', { id: app.id, audience })).rejects.toThrow(/16 KB/);
});

test('no access token outlives refreshAbsoluteSeconds, with no refresh grant either', async () => {
  const grantTypes = ['AUTHORIZATION_CODE', 'CLIENT_CREDENTIALS'];
  const client = await t.createApp({ grantTypes, refreshAbsoluteSeconds: 120 });
  expect((await t.signIn(client)).expires_in).toBeLessThanOrEqual(120);
  expect((await t.token({ grant_type: 'client_credentials' }, client)).body.expires_in).toBe(120);
});

test('the empty answer of /revoke has no content type', async () => {
  const { status, headers, body } = await t.post('/revoke', { token: 'none' }, app);
  expect([status, headers.get('content-type'), body]).toEqual([200, null, '']);
});
