import { beforeAll, beforeEach, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { waitFor } from '../harness/index.ts';
import { confirmTotp } from '../harness/totp.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { createStage, fieldsOf, isConsent } from './test-helpers/stage.ts';

const grantTypes = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'PASSWORD', 'DEVICE_CODE'];
const SET_UP = 'Set up an authenticator app';

let stage, client, strict, user, browser;

const setPolicy = (signIn) => stage.mutate('updateTenant', { signIn });
const open = (app, fields) => browser.open(stage.request(app, fields));
const silentError = async (app, fields) =>
  fieldsOf((await open(app, { prompt: 'none', ...fields })).callback).error;
const byPassword = async (app, password = user.password) => {
  const form = { grant_type: 'password', username: user.username, password };
  return (await stage.tenant.post('/token', form, app)).body;
};
const enrol = async (setup) => (await confirmTotp(browser, setup)).page;

beforeAll(async () => {
  stage = await createStage();
  client = await stage.newClient({ grantTypes });
  strict = await stage.newClient({ grantTypes, requireSecondFactor: true });
});

beforeEach(async () => {
  await setPolicy({ secondFactor: 'OPTIONAL', requireVerifiedEmail: false });
  [user, browser] = [await stage.newUser({ emailVerified: false }), new UserAgent()];
});

test('a step-up gives a stronger grant in the same session, and leaves the earlier one', async () => {
  const first = await stage.signIn(browser, client, {}, user);
  expect(await silentError(client, { acr_values: 'mfa' })).toBe('interaction_required');
  const { callback } = await enrol(await open(client, { acr_values: 'mfa' }));
  const { sid, auth_time } = first.claims;
  const strong = { acr: 'mfa', amr: ['pwd', 'otp', 'mfa'] };
  expect((await stage.tokensFor(client, callback)).claims).toMatchObject({
    ...strong,
    sid,
    auth_time,
  });
  expect(await silentError(strict)).toBe('consent_required');
  expect((await byPassword(client)).error).toBe('invalid_grant');

  const query = `query ($userId: ID) {
    sessions(userId: $userId) { nodes { acr amr } }
    grants(userId: $userId) { nodes { acr amr } }
  }`;
  const listed = await waitFor(async () => {
    const { data } = await stage.tenant.graphql(query, { userId: user.id });
    return data?.grants.nodes.length === 2 && data;
  });
  expect(listed.sessions.nodes).toEqual([strong]);
  expect(listed.grants.nodes).toEqual([strong, { acr: 'basic', amr: ['pwd'] }]);
});

test('a stricter policy stops an open session everywhere, but not its refresh token', async () => {
  const { refresh_token } = await stage.signIn(browser, client, {}, user);
  const consent = await open(client, { prompt: 'consent' });
  const account = await browser.open(`${stage.issuer}/account`);
  await setPolicy({ secondFactor: 'REQUIRED' });

  expect(await silentError(client)).toBe('interaction_required');
  expect((await browser.press(consent, 'Allow')).text).toContain(SET_UP);
  expect((await browser.press(account, 'Revoke')).text).toContain(SET_UP);
  const form = { grant_type: 'refresh_token', refresh_token };
  const { body } = await stage.tenant.post('/token', form, client);
  expect(decodeJwt(body.id_token).acr).toBe('basic');
  await browser.press(await browser.open(`${stage.issuer}/logout`), 'Sign out');
  expect(await silentError(client)).toBe('login_required');
});

test('with second factors off, a wish falls back, an essential acr fails, and a client can insist', async () => {
  await setPolicy({ secondFactor: 'OFF' });
  const { claims } = await stage.signIn(browser, client, { acr_values: 'phr mfa' }, user);
  expect(claims.acr).toBe('basic');
  const essential = JSON.stringify({ id_token: { acr: { essential: true, value: 'mfa' } } });
  const { callback } = await open(client, { claims: essential });
  expect(fieldsOf(callback).error).toBe('unmet_authentication_requirements');

  const { body: device } = await stage.tenant.post('/device_authorization', {}, strict);
  const entered = await browser.press(
    await browser.open(device.verification_uri_complete),
    'Continue',
  );
  const consent = await enrol(entered);
  expect(isConsent(consent)).toBe(true);
  await browser.press(consent, 'Allow');
  const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
  const { body } = await stage.tenant.post(
    '/token',
    { grant_type, device_code: device.device_code },
    strict,
  );
  expect(decodeJwt(body.id_token).acr).toBe('mfa');
});

test('the password grant names a missing step, but only after the right password', async () => {
  expect((await byPassword(strict, 'a guess')).error_description).toMatch(/password is wrong/);
  expect((await byPassword(strict)).error_description).toMatch(/needs a second factor/);
  expect(await byPassword(client)).toHaveProperty('access_token');
  await setPolicy({ requireVerifiedEmail: true });
  expect((await byPassword(client)).error_description).toMatch(/verify their e-mail address/);

  const failures = await waitFor(async () => {
    const events = await stage.eventsOf('signin.failed', { userId: user.id });
    return events.length === 3 && events;
  });
  expect(failures.map(({ reason }) => reason).sort()).toEqual([
    'email_unverified',
    'second_factor_required',
    'wrong_password',
  ]);
});

test('half a sign-in does not lift the throttle', async () => {
  await setPolicy({ secondFactor: 'REQUIRED' });
  const page = await open(client);
  const guess = () => browser.signIn(page, { ...user, password: 'a guess' });
  for (let failures = 0; failures < 9; failures += 1) await guess();
  expect((await browser.signIn(page, user)).text).toContain(SET_UP);
  await guess();
  expect((await browser.signIn(page, user)).status).toBe(429);
});
