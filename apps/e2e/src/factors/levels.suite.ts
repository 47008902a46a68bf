import { grantlog } from '@grantlog/resource-server/fastify';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import Fastify from 'fastify';
import { decodeJwt } from 'jose';
import { waitFor } from '../harness/index.ts';
import { createPasskey, enrolPasskey, FLAGS, sendPasskey } from '../harness/passkeys.ts';
import { SoftwarePasskey } from '../harness/passkeys.ts';
import { confirmTotp } from '../harness/totp.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { createStage, fieldsOf } from '../pages/test-helpers/stage.ts';
import { byMethod } from './test-helpers/trial.ts';

const audience = 'https://api.example.com';
const api = Fastify();
let stage, client;

const now = () => Math.floor(Date.now() / 1000);
const passkeyWith = (flags) => Object.assign(new SoftwarePasskey(), { flags });

async function setUp(server) {
  stage = await createStage({}, server);
  client = await stage.newClient({
    grantTypes: ['AUTHORIZATION_CODE', 'IMPLICIT', 'REFRESH_TOKEN', 'DEVICE_CODE'],
    ...{ accessTokenFormat: 'JWT', audience: [audience], firstParty: true },
  });
  await api.register(grantlog, { issuer: stage.issuer, audience, timeoutMs: 60_000 });
  for (const acr of ['mfa', 'phr']) {
    const preValidation = api.requireToken({ acr, maxAgeSeconds: 600 });
    api.get(`/${acr}`, { preValidation }, () => ({}));
  }
}

const call = (acr, { access_token }) =>
  api.inject({ url: `/${acr}`, headers: { authorization: `Bearer ${access_token}` } });

/** What an app copies from a challenge into its next request (RFC 9470 §4). */
async function challengeOf(acr, tokens) {
  const { statusCode, headers } = await call(acr, tokens);
  const pairs = [...headers['www-authenticate'].matchAll(/(\w+)="([^"]*)"/g)];
  const { error, acr_values, max_age } = Object.fromEntries(pairs.map((pair) => pair.slice(1)));
  expect([statusCode, error]).toEqual([401, 'insufficient_user_authentication']);
  return { acr_values, max_age };
}

const token = async (form) => (await stage.tenant.post('/token', form, client)).body;
const refresh = ({ refresh_token }) => token({ grant_type: 'refresh_token', refresh_token });

async function byImplicit(browser) {
  const fields = { response_type: 'id_token token', nonce: 'n' };
  return fieldsOf((await browser.open(stage.request(client, fields))).callback);
}

async function byDevice(browser, user) {
  const { body } = await stage.tenant.post('/device_authorization', { scope: 'openid' }, client);
  await browser.answerDevice(body.verification_uri_complete, user);
  const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
  return token({ grant_type, device_code: body.device_code });
}

/** Both JWTs, and the introspection of both tokens, must tell of the same sign-in. */
async function expectSignIn({ id_token, access_token, refresh_token }, expected) {
  const told = [decodeJwt(id_token), decodeJwt(access_token)];
  for (const one of [access_token, refresh_token].filter(Boolean)) {
    told.push((await stage.tenant.post('/introspect', { token: one }, client)).body);
  }
  for (const { acr, amr, auth_time } of told) expect({ acr, amr, auth_time }).toEqual(expected);
}

async function expectThroughEveryGrant(browser, user, byCode, expected) {
  await expectSignIn(byCode, expected);
  await expectSignIn(await refresh(byCode), expected);
  await expectSignIn(await byImplicit(browser), expected);
  await expectSignIn(await byDevice(browser, user), expected);
}

const LEVELS = [
  {
    acr: 'mfa',
    amr: ['pwd', 'otp', 'mfa'],
    method: 'totp',
    enrol: confirmTotp,
    statuses: [200, 401],
  },
  {
    acr: 'phr',
    amr: ['pwd', 'hwk', 'user', 'mfa'],
    method: 'passkey',
    enrol: (browser, page) => createPasskey(browser, page, passkeyWith(FLAGS.present)),
    statuses: [200, 200],
  },
];

async function followChallenge({ acr, amr, method, enrol, statuses }) {
  const [user, browser] = [await stage.newUser(), new UserAgent()];
  const weak = await stage.signIn(browser, client, {}, user);
  const { auth_time } = weak.claims;
  // In a later second, the time of the factor cannot pass for that of the password.
  await waitFor(() => now() > auth_time);

  const step = await browser.open(stage.request(client, await challengeOf(acr, weak)));
  const { page } = await enrol(browser, await byMethod(browser, step, method));
  const strong = await stage.tokensFor(client, page.callback);
  const answers = [await call('mfa', strong), await call('phr', strong)];
  expect(answers.map(({ statusCode }) => statusCode)).toEqual(statuses);

  await expectThroughEveryGrant(browser, user, strong, { acr, amr, auth_time });
  await expectSignIn(await refresh(weak), { acr: 'basic', amr: ['pwd'], auth_time });
}

async function signInByPasskey() {
  const [user, browser] = [await stage.newUser(), new UserAgent()];
  const passkey = passkeyWith(Object.values(FLAGS).reduce((all, flag) => all | flag));
  await enrolPasskey(new UserAgent(), stage.issuer, user, passkey);
  const first = await browser.open(stage.request(client));
  const from = now();
  const { callback } = await sendPasskey(browser, first, passkey.answer(first));
  const until = now();
  await waitFor(() => now() > until);

  const tokens = await stage.tokensFor(client, callback);
  const { auth_time } = tokens.claims;
  expect(auth_time).toBeGreaterThanOrEqual(from);
  expect(auth_time).toBeLessThanOrEqual(until);
  const expected = { acr: 'phr', amr: ['swk', 'user', 'mfa'], auth_time };
  await expectThroughEveryGrant(browser, user, tokens, expected);
  expect((await call('phr', tokens)).statusCode).toBe(200);
}

/** `serverOf` gives a server at `localhost`, the one plain HTTP host for both passkeys and the library. */
export function testLevels(serverOf) {
  beforeAll(() => setUp(serverOf()));
  afterAll(() => api.close());
  test.concurrent.each(LEVELS)(
    "an API's challenge for $acr leads to a good token",
    followChallenge,
  );
  test.concurrent(
    'a synced passkey by itself gives phr, from the time of its use',
    signInByPasskey,
  );
}
