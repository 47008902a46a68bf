import { beforeAll, expect, test } from '@jest/globals';
import { decodeJwt, UnsecuredJWT } from 'jose';
import { createStage, fieldsOf, isSignIn, roamingBrowser } from './test-helpers/stage.ts';

const NAME = JSON.stringify({ userinfo: { name: { essential: true } } });

let stage, browser, user;

beforeAll(async () => {
  [stage, browser] = [await createStage(), roamingBrowser()];
  user = await stage.newUser({ name: 'Ada', claims: { locale: 'en-GB', team: 'Engines' } });
  await browser.signIn(await browser.open(`${stage.issuer}/account`), user);
});

const userinfo = async ({ access_token }) =>
  (await stage.tenant.post('/userinfo', { access_token })).body;

const silently = async (client, fields) =>
  fieldsOf((await browser.open(stage.request(client, { ...fields, prompt: 'none' }))).callback);

test('a claim needs consent, and brings no other claim of its scope', async () => {
  const client = await stage.newClient();
  await stage.signIn(browser, client, {}, user);
  expect((await silently(client, { claims: NAME })).error).toBe('consent_required');

  const page = await browser.open(stage.request(client, { claims: NAME }));
  expect(page.text).toContain('See your full name');
  const tokens = await stage.tokensFor(client, (await browser.press(page, 'Allow')).callback);
  expect(await userinfo(tokens)).toEqual({ sub: user.id, name: 'Ada' });
  expect(tokens.scope).toBe('openid');
  expect(tokens.claims).not.toHaveProperty('name');

  expect(await silently(client, { claims: NAME })).toHaveProperty('code');
  expect((await silently(client, { scope: 'openid profile' })).error).toBe('consent_required');
  expect(await userinfo(await stage.signIn(browser, client, {}, user))).toEqual({ sub: user.id });
});

test('a consent to a scope covers its claims', async () => {
  const client = await stage.newClient();
  await stage.signIn(browser, client, { scope: 'openid profile' }, user);
  expect(await silently(client, { claims: NAME })).toHaveProperty('code');
});

test('pushed claims outlast a refresh, while the client may have their scope', async () => {
  const client = await stage.newClient({ scopes: ['openid', 'profile'] });
  const asked = { id_token: { locale: null, email: null, team: null }, userinfo: { name: null } };
  const form = new URL(stage.request(client, { claims: JSON.stringify(asked) })).searchParams;
  const { request_uri } = (await stage.tenant.post('/par', Object.fromEntries(form), client)).body;
  const url = stage.address('/authorize', { client_id: client.id, request_uri });
  const first = await stage.tokensFor(client, await browser.authorize(url, user));
  const refresh = async ({ refresh_token }) =>
    (await stage.tenant.post('/token', { grant_type: 'refresh_token', refresh_token }, client))
      .body;

  const second = await refresh(first);
  for (const { id_token } of [first, second]) {
    const { locale, email, team, name } = decodeJwt(id_token);
    expect({ locale, email, team, name }).toEqual({ locale: 'en-GB' });
  }
  expect(await userinfo(second)).toEqual({ sub: user.id, name: 'Ada' });
  const [{ grant }] = await stage.eventsOf('grant.authorized', { clientId: client.id });
  expect(grant.claims).toEqual({ userinfo: ['name'], idToken: ['locale'] });

  await stage.mutate('updateClient', { id: client.id, scopes: ['openid'] });
  expect(await userinfo(second)).toEqual({ sub: user.id });
  expect(decodeJwt((await refresh(second)).id_token)).not.toHaveProperty('locale');
});

test('an implicit response has the claims too', async () => {
  const client = await stage.newClient({ grantTypes: ['IMPLICIT'] });
  const claims = JSON.stringify({ id_token: { email: null }, userinfo: { name: null } });
  const url = stage.request(client, { response_type: 'id_token token', nonce: 'n', claims });
  const fields = fieldsOf(await browser.authorize(url, user));
  expect(decodeJwt(fields.id_token).email).toBe(user.email);
  expect(await userinfo(fields)).toEqual({ sub: user.id, name: 'Ada' });
});

test('an exchanged token does not have them', async () => {
  const client = await stage.newClient({ grantTypes: ['AUTHORIZATION_CODE', 'TOKEN_EXCHANGE'] });
  const { access_token } = await stage.signIn(browser, client, { claims: NAME }, user);
  const exchange = {
    grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
    subject_token: access_token,
    subject_token_type: 'urn:ietf:params:oauth:token-type:access_token',
  };
  const { body } = await stage.tenant.post('/token', exchange, client);
  expect(await userinfo(body)).toEqual({ sub: user.id });
});

test('a request for one sub is answered for no other user', async () => {
  const client = await stage.newClient({ firstParty: true });
  const asking = (value) => ({ claims: JSON.stringify({ id_token: { sub: { value } } }) });
  expect(await silently(client, asking(user.id))).toHaveProperty('code');
  expect((await silently(client, asking(stage.user.id))).error).toBe('login_required');
  const page = await browser.open(stage.request(client, asking(stage.user.id)));
  expect(isSignIn(page)).toBe(true);
  expect(fieldsOf((await browser.signIn(page, user)).callback).error).toBe('login_required');
});

test('an ID token has the acr that was reached, and only an essential one can fail', async () => {
  const client = await stage.newClient();
  const { claims } = await stage.signIn(browser, client, { acr_values: 'gold mfa basic' }, user);
  expect(claims.acr).toBe('basic');
  const essential = JSON.stringify({ id_token: { acr: { essential: true, values: ['gold'] } } });
  const { error } = await silently(client, { claims: essential });
  expect(error).toBe('unmet_authentication_requirements');
  const metadata = await (await fetch(`${stage.issuer}/.well-known/openid-configuration`)).json();
  expect(metadata).toMatchObject({
    acr_values_supported: ['basic', 'mfa', 'phr'],
    claims_parameter_supported: true,
  });
});

test('a request object is refused by the response mode inside it', async () => {
  const client = await stage.newClient();
  const request = new UnsecuredJWT({ response_mode: 'form_post', state: 'inside' }).encode();
  const page = await browser.open(stage.request(client, { request, state: undefined }));
  expect(page.status).toBe(200);
  expect(page.forms[0].fields).toMatchObject({ error: 'request_not_supported', state: 'inside' });
});
