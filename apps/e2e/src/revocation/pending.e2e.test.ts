import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt } from 'jose';
import { graphql, server, waitFor } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { CALLBACK, createStage } from '../pages/test-helpers/stage.ts';
import { withEndpoint } from '../upgrade/stories/endpoint.ts';

let stage;

beforeAll(async () => {
  stage = await createStage();
});

async function asOperator(field, { id }) {
  const query = `mutation ($id: ID!) { ${field}(input: { id: $id }) { __typename } }`;
  expect((await graphql(server.operatorKey, query, { id })).errors).toBeUndefined();
}

const SETTINGS = { grantTypes: ['AUTHORIZATION_CODE', 'DEVICE_CODE'], firstParty: true };

async function makeAgain({ id }, settings = SETTINGS) {
  await stage.mutate('deleteClient', { id });
  return stage.newClient({ ...settings, id });
}

const OF_CLIENT = {
  'its client is disabled and enabled': async ({ id }) => {
    await stage.mutate('disableClient', { id });
    await stage.mutate('enableClient', { id });
  },
  "its client's tokens are revoked": ({ id }) => stage.mutate('revokeClientTokens', { id }),
  'its client is deleted and made again': async (app) => Object.assign(app, await makeAgain(app)),
};
const OF_TENANT = {
  'the tenant is suspended and resumed': async () => {
    await asOperator('suspendTenant', stage.tenant);
    await asOperator('resumeTenant', stage.tenant);
  },
  "the tenant's tokens are revoked": async () => {
    const { errors } = await stage.tenant.graphql('mutation { revokeTenantTokens { __typename } }');
    expect(errors).toBeUndefined();
  },
};

describe.each(Object.entries({ ...OF_CLIENT, ...OF_TENANT }))('after %s', (_, revoke) => {
  const browser = new UserAgent();
  let app, devices, devicePage, pushedUrl, pushedPage, callback;

  const requestDevice = async () =>
    (await stage.tenant.post('/device_authorization', { scope: 'notes' }, app)).body;
  const enter = async ({ verification_uri_complete }) =>
    browser.press(await browser.open(verification_uri_complete), 'Continue');

  async function poll({ device_code }) {
    const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
    return (await stage.tenant.post('/token', { grant_type, device_code }, app)).body.error ?? 'ok';
  }

  async function push() {
    const form = { response_type: 'code', redirect_uri: CALLBACK, scope: 'openid' };
    const { request_uri } = (await stage.tenant.post('/par', form, app)).body;
    return stage.address('/authorize', { client_id: app.id, request_uri });
  }

  beforeAll(async () => {
    app = await stage.newClient(SETTINGS);
    devices = { waiting: await requestDevice(), allowed: await requestDevice() };
    devicePage = await enter(devices.waiting);
    pushedUrl = await push();
    pushedPage = await browser.open(await push());
    await browser.answerDevice(devices.allowed.verification_uri_complete, stage.user);
    callback = await browser.authorize(stage.request(app), stage.user);
    await revoke(app);
  });

  test('a device code gives no token, and cannot be answered', async () => {
    expect(await poll(devices.waiting)).toBe('invalid_grant');
    expect(await poll(devices.allowed)).toBe('invalid_grant');
    expect((await enter(devices.waiting)).status).toBe(400);
    expect((await browser.signIn(devicePage, stage.user)).text).toContain('expired');
    const query = `query ($token: String!) { explainToken(token: $token) { active } }`;
    const { data } = await stage.tenant.graphql(query, { token: devices.waiting.device_code });
    expect(data.explainToken.active).toBe(false);
  });

  test('a pushed request, its open page and a code are refused', async () => {
    expect((await browser.open(pushedUrl)).text).toContain('invalid_request_uri');
    expect((await browser.signIn(pushedPage, stage.user)).text).toContain('expired');
    expect((await stage.redeem(app, callback)).body.error).toBe('invalid_grant');
  });

  test('new requests work', async () => {
    const device = await requestDevice();
    await browser.answerDevice(device.verification_uri_complete, stage.user);
    expect(await poll(device)).toBe('ok');
    await stage.tokensFor(app, await browser.authorize(await push(), stage.user));
  });
});

describe('a client with the id of a deleted one', () => {
  test('gets no code from a sign-in page that named the other', async () => {
    const [browser, app] = [new UserAgent(), await stage.newClient(SETTINGS)];
    const page = await browser.open(stage.request(app));
    const successor = await makeAgain(app);
    const refused = await browser.signIn(page, stage.user);
    expect(refused.callback).toBeUndefined();
    const again = await browser.authorize(refused.links.get('Start again'), stage.user);
    await stage.tokensFor(successor, again);
  });

  test("hears of no logout from the other's sessions", () =>
    withEndpoint(200, async ({ url, requests }) => {
      const app = await stage.newClient(SETTINGS);
      const [earlier, both] = [new UserAgent(), new UserAgent()];
      const old = await stage.signIn(earlier, app);
      await stage.signIn(both, app);
      const successor = await makeAgain(app, { ...SETTINGS, backchannelLogoutUri: url });
      const own = await stage.signIn(both, successor);

      await earlier.open(stage.address('/logout', { id_token_hint: old.id_token }));
      await stage.eventsOf('session.ended', { userId: stage.user.id });
      await both.open(stage.address('/logout', { id_token_hint: own.id_token }));
      const sids = () =>
        requests.map(({ body }) => decodeJwt(new URLSearchParams(body).get('logout_token')).sid);
      await waitFor(() => sids().includes(own.claims.sid));
      expect(sids()).not.toContain(old.claims.sid);
    }));
});

test('a tenant with the slug of a deleted one knows nothing of it', async () => {
  const [old, browser] = [await createStage(), new UserAgent()];
  const app = await old.newClient({ id: 'app' });
  const form = await browser.open(old.request(app));
  const { access_token } = await old.signIn(browser, app);
  await asOperator('deleteTenant', old.tenant);

  const made = await createStage({ slug: old.tenant.slug });
  await made.newClient({ id: app.id });
  const user = await made.newUser({ id: old.user.id });
  expect(await made.isActive(access_token)).toBe(false);
  expect(await made.isSignedIn(browser)).toBe(false);
  expect((await browser.signIn(form, user)).status).toBe(403);
  expect((await made.tenant.post('/introspect', { token: 'x' }, app)).status).toBe(401);
  const { errors } = await old.tenant.graphql('{ tenant { id } }');
  expect(errors[0].extensions.code).toBe('UNAUTHENTICATED');
});
