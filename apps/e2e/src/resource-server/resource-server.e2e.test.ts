import { admitMcpClients, mcpServer, notesApi, roleAdviceFor, webApp } from '@grantlog/example';
import { freePort } from '@grantlog/local-stores';
import { createResourceServer } from '@grantlog/resource-server';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { UnauthorizedError } from '@modelcontextprotocol/sdk/client/auth.js';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import * as oidc from 'openid-client';
import { createTenant } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';

const audience = 'https://api.example.com';
const host = '127.0.0.1';
const running = [];
let tenant, login, user, introspection;

beforeAll(async () => {
  tenant = await createTenant();
  user = await tenant.createUser();
  login = { username: user.email, password: user.password };
  const { id, secret } = await tenant.createClient({ resourceServer: true });
  introspection = { clientId: id, clientSecret: secret };
});
afterAll(() => Promise.all(running.map((app) => app.close())));

const optionsWith = (more) => ({ issuer: tenant.issuer, audience, timeoutMs: 60_000, ...more });
const check = (options, token) =>
  createResourceServer(optionsWith(options)).check(
    { headers: { authorization: `Bearer ${token}` } },
    ['read'],
  );
const newClient = (input, owner = tenant) =>
  owner.createClient({ scopes: ['read'], audience: [audience], ...input });
const tokenOf = async (client, owner = tenant) =>
  (await owner.post('/token', { grant_type: 'client_credentials' }, client)).body.access_token;

function listen(app, port) {
  running.push(app);
  return app.listen({ host, port });
}

test.each(['ES256', 'RS256', 'PS256', 'EdDSA'])(
  'a token signed with %s opens the API',
  async (alg) => {
    const client = await newClient({ accessTokenAlgorithm: alg });
    expect(await check({}, await tokenOf(client))).toMatchObject({
      ok: true,
      token: { clientId: client.id, subject: client.id, scopes: ['read'] },
    });
  },
);

test("an HS256 token opens only an API that has its client's secret", async () => {
  const signingSecret = 'a-signing-secret-of-this-one-client-alone';
  const token = await tokenOf(await newClient({ accessTokenAlgorithm: 'HS256', signingSecret }));
  expect((await check({ signingSecret }, token)).ok).toBe(true);
  expect((await check({}, token)).status).toBe(401);
});

test.each(['JWT', 'OPAQUE'])('introspection sees at once that a %s is revoked', async (format) => {
  const client = await newClient({ accessTokenFormat: format });
  const token = await tokenOf(client);
  expect((await check({ introspection }, token)).ok).toBe(true);
  await tenant.post('/revoke', { token }, client);
  expect((await check({ introspection }, token)).body.error).toBe('invalid_token');
});

test("ID tokens, refresh tokens and another tenant's tokens open nothing", async () => {
  const grantTypes = ['PASSWORD', 'REFRESH_TOKEN'];
  const client = await newClient({ grantTypes, scopes: ['openid', 'read'] });
  const { body } = await tenant.post('/token', { grant_type: 'password', ...login }, client);
  const other = await createTenant();
  const foreign = await tokenOf(await newClient({}, other), other);
  const own = { clientId: client.id, clientSecret: client.secret };
  for (const way of [{}, { introspection }, { introspection: own }]) {
    expect((await check(way, body.access_token)).ok).toBe(true);
    expect((await check({ ...way, audience: client.id }, body.id_token)).status).toBe(401);
    expect((await check(way, body.refresh_token)).status).toBe(401);
    expect((await check(way, foreign)).status).toBe(401);
  }
});

test.each([false, true])("openid-client's DPoP opens the API (introspected: %s)", async (ask) => {
  const port = await freePort();
  const resource = `http://${host}:${port}`;
  await listen(await notesApi(optionsWith({ resource, ...(ask && { introspection }) })), port);
  const { id, secret } = await newClient({});
  const settings = { execute: [oidc.allowInsecureRequests], timeout: 60 };
  const config = await oidc.discovery(new URL(tenant.issuer), id, secret, undefined, settings);
  const DPoP = oidc.getDPoPHandle(config, await oidc.randomDPoPKeyPair());
  const { access_token: token } = await oidc.clientCredentialsGrant(config, {}, { DPoP });

  const url = new URL('/notes', resource);
  const proved = await oidc.fetchProtectedResource(config, token, url, 'GET', null, undefined, {
    DPoP,
  });
  expect(proved.status).toBe(200);
  expect((await fetch(url, { headers: { authorization: `Bearer ${token}` } })).status).toBe(401);
});

test('the example app signs in, reads the API, and is shut out once it is revoked', async () => {
  const port = await freePort();
  const url = `http://${host}:${port}`;
  const { id: clientId, secret: clientSecret } = await newClient({
    grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
    redirectUris: [`${url}/callback`],
    scopes: ['openid', 'profile', 'email', 'read'],
  });
  const apiUrl = await listen(await notesApi(optionsWith({ introspection })), await freePort());
  const options = { issuer: tenant.issuer, clientId, clientSecret, url, apiUrl };
  await listen(await webApp({ ...options, roleAdvice: roleAdviceFor({ user }) }), port);

  const [atApp, atIssuer] = [new UserAgent(), new UserAgent()];
  const start = await atApp.request(`${url}/sign-in`);
  const callback = await atApp.request(
    await atIssuer.authorize(start.headers.get('location'), login),
  );
  const { text } = await atApp.open(url);
  expect(text).toContain(user.email);
  expect(text).toContain(`These notes belong to ${user.id}.`);

  // Like the first release's demo, this tenant has no role and its client no `publish`.
  const cookie = callback.headers.get('set-cookie').split(';')[0];
  const refusal = await fetch(`${url}/publish`, { method: 'POST', headers: { cookie } });
  expect(refusal.status).toBe(403);
  expect(await refusal.text()).toContain('made without a role');

  await tenant.graphql(
    `mutation { revokeClientTokens(input: { id: "${clientId}" }) { __typename } }`,
  );
  expect((await atApp.open(url)).text).toContain('refused the token with 401');
});

test("the MCP SDK's client, given only an address, registers, signs in, calls and refreshes", async () => {
  const port = await freePort();
  const address = `http://${host}:${port}/mcp`;
  await admitMcpClients(tenant, address);
  await listen(await mcpServer(optionsWith({ audience: address, introspection })), port);

  const saved = {};
  const redirectUrl = 'http://127.0.0.1:49731/callback';
  const authProvider = {
    redirectUrl,
    clientMetadata: {
      client_name: 'Agent',
      redirect_uris: [redirectUrl],
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
      token_endpoint_auth_method: 'none',
    },
    clientInformation: () => saved.client,
    saveClientInformation: (client) => void (saved.client = client),
    tokens: () => saved.tokens,
    saveTokens: (tokens) => void (saved.tokens = tokens),
    codeVerifier: () => saved.verifier,
    saveCodeVerifier: (verifier) => void (saved.verifier = verifier),
    async redirectToAuthorization(url) {
      saved.code = (await new UserAgent().authorize(url, login)).searchParams.get('code');
    },
  };
  const transport = () => new StreamableHTTPClientTransport(new URL(address), { authProvider });
  const client = new Client({ name: 'agent', version: '1' });
  const whoami = async () => (await client.callTool({ name: 'whoami' })).content[0].text;

  const first = transport();
  await expect(new Client({ name: 'agent', version: '1' }).connect(first)).rejects.toThrow(
    UnauthorizedError,
  );
  await first.finishAuth(saved.code);
  await client.connect(transport());
  try {
    expect(await whoami()).toBe(user.id);

    const { code, tokens } = saved;
    await tenant.post('/revoke', { token: tokens.access_token }, { id: saved.client.client_id });
    expect(await whoami()).toBe(user.id);
    expect(saved.tokens.refresh_token).not.toBe(tokens.refresh_token);
    expect(saved.code).toBe(code);
  } finally {
    await client.close();
  }
});
