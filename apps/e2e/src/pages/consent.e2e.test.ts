import { beforeAll, describe, expect, test } from '@jest/globals';
import { CALLBACK, createStage, fieldsOf, roamingBrowser } from './test-helpers/stage.ts';

const [CALENDAR, PAYROLL, CLOCK] = ['calendar', 'payroll', 'clock'].map((it) => `urn:api:${it}`);
const SCOPES = ['openid', 'email', 'read', 'write'];

let stage, browser;

const defineApi = (resource, name, scopes) => stage.mutate('createApi', { resource, name, scopes });

async function change(name, input, fields = '__typename') {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const query = `mutation ($input: ${type}!) { it: ${name}(input: $input) { ${fields} } }`;
  const { data, errors } = await stage.tenant.graphql(query, { input });
  expect(errors).toBeUndefined();
  return data.it;
}

beforeAll(async () => {
  [stage, browser] = [await createStage(), roamingBrowser()];
  await defineApi(CALENDAR, 'Calendar', ['read', 'write']);
  await defineApi(PAYROLL, 'Payroll', ['read', 'write']);
  await defineApi(CLOCK, 'Clock', []);
  await browser.signIn(await browser.open(`${stage.issuer}/account`), stage.user);
});

async function newApp(settings = {}) {
  const client = await stage.newClient({ scopes: SCOPES, ...settings });
  const url = (scope, resources, prompt) =>
    stage.request(client, { scope, prompt }) + resources.map((it) => `&resource=${it}`).join('');
  return {
    client,
    page: (scope, ...resources) => browser.open(url(scope, resources)),
    allow: (scope, ...resources) => browser.authorize(url(scope, resources), stage.user),
    async silently(scope, ...resources) {
      const { code, error } = fieldsOf(
        (await browser.open(url(scope, resources, 'none'))).callback,
      );
      return code ? 'code' : error;
    },
  };
}

describe('a consent', () => {
  test('holds for the pairs of API and scope that the user saw', async () => {
    const app = await newApp();
    await app.allow('openid write', CALENDAR);
    await app.allow('email read', PAYROLL);
    expect(await app.silently('write', PAYROLL)).toBe('consent_required');
    expect(await app.silently('read write', CALENDAR, PAYROLL)).toBe('consent_required');
    expect(await app.silently('write')).toBe('consent_required');
    expect(await app.silently('openid', CLOCK)).toBe('consent_required');
    expect(await app.silently('email write', CALENDAR)).toBe('code');
    expect(await app.silently('openid email')).toBe('code');

    const account = await browser.open(`${stage.issuer}/account`);
    expect(account.text).toMatch(/In Calendar ?: write In Payroll ?: read/);
    const { data } = await stage.tenant.graphql(`{ consents(userId: "${stage.user.id}") {
      nodes { clientId scopes resources allowed { scopes apis { resource scopes } } } } }`);
    expect(data.consents.nodes).toContainEqual({
      clientId: app.client.id,
      scopes: ['openid', 'write', 'email', 'read'],
      resources: [CALENDAR, PAYROLL],
      allowed: {
        scopes: ['openid', 'email'],
        apis: [
          { resource: CALENDAR, scopes: ['write'] },
          { resource: PAYROLL, scopes: ['read'] },
        ],
      },
    });
  });

  test('with no API named does not pass to an API', async () => {
    const app = await newApp();
    await app.allow('write');
    await app.allow('read', PAYROLL);
    expect(await app.silently('write', PAYROLL)).toBe('consent_required');
    expect(await app.silently('write')).toBe('code');
  });

  test('does not grow with its API, even while the page is open', async () => {
    const [app, other, resource] = [await newApp(), await newApp(), 'urn:api:growing'];
    await defineApi(resource, 'Growing', ['read']);
    await app.allow('read write', CALENDAR, resource);
    const page = await other.page('read write', CALENDAR, resource);
    await change('updateApi', { resource, scopes: ['read', 'write'] });
    expect(await app.silently('write', resource)).toBe('consent_required');
    expect(await app.silently('read', resource)).toBe('code');
    expect((await browser.press(page, 'Allow')).text).toMatch(/In Growing ?: read write/);
  });

  test('does not pass to an API that is deleted and defined again', async () => {
    const [app, resource] = [await newApp(), 'urn:api:replaced'];
    await defineApi(resource, 'Old', ['read']);
    await app.allow('read', resource);
    await change('deleteApi', { resource });
    await defineApi(resource, 'New', ['read']);
    expect(await app.silently('read', resource)).toBe('consent_required');
    await app.allow('read', resource);
    expect(await app.silently('read', resource)).toBe('code');
  });

  test('from a device or by password holds for its pairs too', async () => {
    const app = await newApp({ grantTypes: ['AUTHORIZATION_CODE', 'DEVICE_CODE', 'PASSWORD'] });
    const { tenant, user } = stage;
    const asked = { scope: 'write', resource: CALENDAR };
    const { body } = await tenant.post('/device_authorization', asked, app.client);
    await browser.answerDevice(body.verification_uri_complete, user);
    const login = { grant_type: 'password', username: user.email, password: user.password };
    await tenant.post('/token', { ...login, scope: 'read', resource: PAYROLL }, app.client);
    expect(await app.silently('write', CALENDAR)).toBe('code');
    expect(await app.silently('read', PAYROLL)).toBe('code');
    expect(await app.silently('write', PAYROLL)).toBe('consent_required');
  });

  test('that the user never saw ends when its client stops being first-party', async () => {
    const app = await newApp();
    await app.allow('read', CALENDAR);
    await stage.mutate('updateClient', { id: app.client.id, firstParty: true });
    expect(await app.silently('write', PAYROLL)).toBe('code');
    await stage.mutate('updateClient', { id: app.client.id, firstParty: false });
    expect(await app.silently('write', PAYROLL)).toBe('consent_required');
    expect(await app.silently('read', CALENDAR)).toBe('code');
  });
});

test('the consent page does not show another scheme as a host', async () => {
  const redirect_uri = 'httpsx://accounts.example.com/cb';
  const client = await stage.newClient({ redirectUris: [redirect_uri] });
  const { text } = await browser.open(stage.request(client, { redirect_uri }));
  expect(text).toMatch(/an app on this device \( ?httpsx:\/\/ ?\)/);
  expect(text).not.toContain('accounts.example.com');
});

test('a client that registered with a token is sent its errors, and any other is not', async () => {
  await change('updateTenant', { registration: { mode: 'OPEN', scopes: ['openid'] } });
  const { secret } = await change('createInitialAccessToken', { name: 'Fleet' }, 'secret');
  async function silentPage(headers) {
    const response = await fetch(`${stage.issuer}/register`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ redirect_uris: [CALLBACK], scope: 'openid' }),
    });
    const client = { id: (await response.json()).client_id };
    const challenge = { code_challenge: 'A'.repeat(43), code_challenge_method: 'S256' };
    return roamingBrowser().open(stage.request(client, { prompt: 'none', ...challenge }));
  }
  const { callback } = await silentPage({ authorization: `Bearer ${secret}` });
  expect(fieldsOf(callback)).toMatchObject({ error: 'login_required', state: 's7' });
  expect(await silentPage({})).toMatchObject({ status: 400, callback: undefined });
});
