import { freePort } from '@grantlog/local-stores';
import { grantlog } from '@grantlog/resource-server/fastify';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import Fastify from 'fastify';
import * as oidc from 'openid-client';
import { createTenant } from '../harness/index.ts';

const audience = 'https://api.example.com';
const apps = [];
let tenant, login, introspection;

beforeAll(async () => {
  tenant = await createTenant();
  const { email, password } = await tenant.createUser();
  login = { username: email, password };
  const { id, secret } = await tenant.createClient({ resourceServer: true });
  introspection = { clientId: id, clientSecret: secret };
});
afterAll(() => Promise.all(apps.map((app) => app.close())));

async function startApi(more) {
  const [app, port] = [Fastify(), await freePort()];
  apps.push(app);
  const resource = `http://127.0.0.1:${port}`;
  const options = { issuer: tenant.issuer, audience, resource, timeoutMs: 60_000, ...more };
  await app.register(grantlog, { ...options, signIn: { maxAgeSeconds: 900 } });
  app.get('/read', { preValidation: app.requireToken() }, ({ token }) => token.claims);
  app.get('/pay', { preValidation: app.requireToken({ acr: 'mfa' }, 'pay') }, () => ({}));
  return app.listen({ host: '127.0.0.1', port });
}

async function explained(token) {
  const query = `query ($token: String!) { explainToken(token: $token) { acr amr authTime } }`;
  return (await tenant.graphql(query, { token })).data.explainToken;
}

test.each([
  ['JWT', 'bearer'],
  ['JWT', 'dpop'],
  ['OPAQUE', 'bearer'],
  ['OPAQUE', 'dpop'],
])('openid-client reads the challenge to a %s sent as %s', async (accessTokenFormat, scheme) => {
  const url = await startApi(accessTokenFormat === 'OPAQUE' && { introspection });
  const grantTypes = ['PASSWORD', 'REFRESH_TOKEN', 'CLIENT_CREDENTIALS'];
  const input = { grantTypes, accessTokenFormat, scopes: ['pay'], audience: [audience] };
  const client = await tenant.createClient(input);
  const settings = { execute: [oidc.allowInsecureRequests], timeout: 60 };
  const { id, secret } = client;
  const config = await oidc.discovery(new URL(tenant.issuer), id, secret, undefined, settings);
  const keys = scheme === 'dpop' && (await oidc.randomDPoPKeyPair());
  const how = keys ? { DPoP: oidc.getDPoPHandle(config, keys) } : {};
  const call = ({ access_token }, path) =>
    oidc
      .fetchProtectedResource(config, access_token, new URL(path, url), 'GET', null, undefined, how)
      .then(
        (response) => response.json(),
        ({ status, cause }) => ({ status, ...cause[0] }),
      );
  const challenge = (more) => ({
    status: 401,
    scheme,
    parameters: { error: 'insufficient_user_authentication', max_age: '900', ...more },
  });

  const tokens = await oidc.genericGrantRequest(config, 'password', login, how);
  const { acr, amr, auth_time } = await call(tokens, '/read');
  expect({ acr, amr }).toEqual({ acr: 'basic', amr: ['pwd'] });
  expect(await call(tokens, '/pay')).toMatchObject(challenge({ acr_values: 'mfa phr' }));
  const { body } = await tenant.post('/introspect', { token: tokens.refresh_token }, client);
  expect(body).toMatchObject({ acr, amr, auth_time });
  const authTime = new Date(auth_time * 1000).toISOString();
  expect(await explained(tokens.access_token)).toEqual({ acr, amr, authTime });
  expect(await explained(tokens.refresh_token)).toEqual({ acr, amr, authTime });

  const own = await oidc.clientCredentialsGrant(config, {}, how);
  expect(await call(own, '/read')).toMatchObject(challenge());
  expect(await explained(own.access_token)).toEqual({ acr: null, amr: null, authTime: null });
});
