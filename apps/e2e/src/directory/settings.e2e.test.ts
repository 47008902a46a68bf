import { beforeAll, expect, test } from '@jest/globals';
import { runCli, server } from '../harness/index.ts';
import { CALLBACK, openIssuer } from '../token/test-helpers/issuer.ts';

const WILDCARD = 'https://app.example.com/*';
const NAS = 'http://192.168.10.20:2283';
let t;

beforeAll(async () => {
  t = await openIssuer();
});

const cli = (args, input, variables) =>
  runCli([...args, '--url', server.url], { GRANTLOG_API_KEY: t.apiKey, ...variables }, { input });

test('a setting that can never work is refused by every way of saving it', async () => {
  const { id } = await t.createApp();
  const client = { name: 'Shop', grantTypes: [], redirectUris: [WILDCARD] };
  const file = { clients: [{ id: 'new', ...client }] };
  for (const [mutation, input, message] of [
    ['createClient', client, 'redirectUris.0 must not have a wildcard'],
    ['updateClient', { id, ...client }, 'redirectUris.0 must not have a wildcard'],
    ['updateClient', { id, audience: ['${API}'] }, '"audience.0 holds a placeholder'],
    ['applyConfiguration', { configuration: file }, 'clients.0.redirectUris.0 must not have a'],
    ['createApi', { resource: WILDCARD, name: 'All' }, 'resource must not have a wildcard'],
    ['updateTenant', { registration: { scopes: ['openid,email'] } }, 'holds several values'],
    ['createWebhook', { url: 'https://*.example.com/hook' }, 'url must not have a wildcard'],
    ['createWebhook', { url: 'https://example.com/${TOKEN}' }, 'url holds a placeholder'],
  ]) {
    await expect(t.mutate(mutation, input)).rejects.toThrow(message);
  }
});

test('allowHttpRedirects lets a user sign in to an app on a private network', async () => {
  const redirect_uri = `${NAS}/cb`;
  const uris = { redirectUris: [redirect_uri], postLogoutRedirectUris: [`${NAS}/bye`] };
  await expect(t.createApp(uris)).rejects.toThrow('allowHttpRedirects');
  const app = await t.createApp({ ...uris, allowHttpRedirects: true });

  const form = await t.authorize(app, { redirect_uri, response_mode: 'form_post' });
  const { body, headers } = await t.token(form, app, { origin: NAS });
  expect(headers.get('access-control-allow-origin')).toBe(NAS);
  const otherPort = { redirect_uri: 'http://192.168.10.20:2284/cb' };
  await expect(t.authorize(app, otherPort)).rejects.toThrow('not registered');
  const logout = { id_token_hint: body.id_token, post_logout_redirect_uri: `${NAS}/bye` };
  const { callback } = await t.browser.open(`${t.issuer}/logout?${new URLSearchParams(logout)}`);
  expect(callback.href).toBe(`${NAS}/bye`);

  const off = { id: app.id, allowHttpRedirects: false };
  await expect(t.mutate('updateClient', off)).rejects.toThrow(
    `cannot be turned off while redirectUris has ${redirect_uri}`,
  );
  await t.mutate('updateClient', { ...off, redirectUris: [CALLBACK], postLogoutRedirectUris: [] });
});

test("a file's variables come from the environment, and an export escapes what looks like one", async () => {
  const file = `clients:
  - id: \${SHOP_ID}
    name: Pay $\${PRICE}
    grantTypes: []
    tokens: { accessTokenSeconds: \${SECONDS_TO_LIVE} }
`;
  expect(await cli(['apply', '-'], file)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('stdin:2:9: the environment variable SHOP_ID is not set'),
  });
  const variables = { SHOP_ID: '007', SECONDS_TO_LIVE: '90', PRICE: 'less' };
  expect((await cli(['apply', '-'], file, variables)).stdout).toContain('create client 007\n');
  const { data } = await t.graphql(
    '{ configuration client(id: "007") { name accessTokenSeconds } }',
  );
  expect(data.client).toEqual({ name: 'Pay ${PRICE}', accessTokenSeconds: 90 });

  const unchanged = { code: 0, stdout: 'Nothing to change\n' };
  const exported = (await cli(['export'])).stdout;
  expect(await cli(['apply', '-'], exported, variables)).toMatchObject(unchanged);
  const unescaped = JSON.stringify(data.configuration);
  expect(await cli(['apply', '-'], unescaped)).toMatchObject(unchanged);
  expect(await cli(['apply', '--literal', '-'], unescaped, variables)).toMatchObject(unchanged);
});
