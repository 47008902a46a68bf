import { beforeAll, expect, test } from '@jest/globals';
import * as oidc from 'openid-client';
import { createTenant, waitFor } from '../harness/index.ts';
import { UserAgent } from '../harness/user-agent.ts';
import { mutate } from '../tenant-api/test-helpers/furnished.ts';

const CALLBACK = 'http://127.0.0.1/cb';
const native = { redirect_uris: [CALLBACK], token_endpoint_auth_method: 'none' };
const service = { grant_types: ['client_credentials'], scope: 'notes' };
const insecure = { execute: [oidc.allowInsecureRequests] };
let open, closed;

async function send(method, url, body, token, headers = {}) {
  const response = await fetch(url, {
    method,
    headers: {
      'content-type': 'application/json',
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });
  const text = await response.text();
  return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
}
const register = (tenant, ...rest) => send('POST', `${tenant.issuer}/register`, ...rest);
const manage = (method, client, body, token = client.registration_access_token) =>
  send(method, client.registration_client_uri, body, token);

async function tenantWith(registration) {
  const tenant = await createTenant({ signingAlgorithms: ['ES256'] });
  const { errors } = await tenant.graphql(
    'mutation ($input: UpdateTenantInput!) { updateTenant(input: $input) { tenant { id } } }',
    { input: { registration: { scopes: ['openid', 'notes'], ...registration } } },
  );
  expect(errors).toBeUndefined();
  await waitFor(async () => (await fetch(`${tenant.issuer}/jwks`)).ok);
  return tenant;
}

async function initialToken(tenant, maxUses) {
  const { data } = await tenant.graphql(
    'mutation ($n: Int) { createInitialAccessToken(input: { name: "Fleet", maxUses: $n }) { secret } }',
    { n: maxUses },
  );
  return data.createInitialAccessToken.secret;
}

async function signInTo(config, scope) {
  const { email, password } = await open.createUser();
  const pkceCodeVerifier = oidc.randomPKCECodeVerifier();
  const url = oidc.buildAuthorizationUrl(config, {
    redirect_uri: CALLBACK,
    scope,
    code_challenge: await oidc.calculatePKCECodeChallenge(pkceCodeVerifier),
    code_challenge_method: 'S256',
  });
  const callback = await new UserAgent().authorize(url, { username: email, password }, 'Allow');
  return oidc.authorizationCodeGrant(config, callback, { pkceCodeVerifier });
}

beforeAll(async () => {
  [open, closed] = await Promise.all([tenantWith({ mode: 'OPEN' }), tenantWith({ mode: 'TOKEN' })]);
});

test('registration is off until a tenant turns it on', async () => {
  expect(await register(await tenantWith({}), native)).toMatchObject({
    status: 403,
    body: { error: 'access_denied' },
  });
  expect((await register({ issuer: `${open.issuer}-not` }, native)).status).toBe(404);
});

test('unknown and blank fields are ignored, and unset ones are left out', async () => {
  const extras = { x_build: '17', client_uri: '', logo_uri: null, jwks_uri: '', first_party: true };
  const { status, headers, body } = await register(open, { ...native, ...extras });
  expect([status, headers.get('cache-control')]).toEqual([201, 'no-store']);
  expect(body).toEqual({
    ...native,
    client_id: expect.any(String),
    client_id_issued_at: expect.any(Number),
    client_name: 'Unnamed application',
    grant_types: ['authorization_code'],
    response_types: ['code'],
    scope: 'openid notes',
    registration_access_token: expect.stringMatching(/^glrg_/),
    registration_client_uri: `${open.issuer}/register/${body.client_id}`,
  });
});

test('openid-client registers, signs a user in and refreshes, with no more scope than is allowed', async () => {
  const metadata = {
    ...native,
    grant_types: ['authorization_code', 'refresh_token'],
    scope: 'openid admin',
  };
  const config = await oidc.dynamicClientRegistration(
    new URL(open.issuer),
    metadata,
    oidc.None(),
    insecure,
  );
  expect(config.clientMetadata().scope).toBe('openid');
  const tokens = await signInTo(config, 'openid');
  expect((await oidc.refreshTokenGrant(config, tokens.refresh_token)).scope).toBe('openid');
});

test('an agent that adds offline_access to the scope that it registered gets its tokens', async () => {
  const grant_types = ['authorization_code', 'refresh_token'];
  const config = await oidc.dynamicClientRegistration(
    new URL(open.issuer),
    { ...native, grant_types, scope: 'notes' },
    oidc.None(),
    insecure,
  );
  const scope = 'notes offline_access';
  const tokens = await signInTo(config, scope);
  expect(tokens.scope).toBe('notes');
  expect((await oidc.refreshTokenGrant(config, tokens.refresh_token, { scope })).scope).toBe(
    'notes',
  );
});

test.each([
  ['invalid_redirect_uri', 'redirect_uris', {}],
  ['invalid_redirect_uri', 'redirect_uris.0', { redirect_uris: ['javascript:alert(1)'] }],
  ['invalid_redirect_uri', 'wildcard', { redirect_uris: ['https://app.example.com/*'] }],
  ['invalid_client_metadata', 'grant_types', service],
  ['invalid_client_metadata', 'grant_types', { ...native, grant_types: ['password'] }],
  ['invalid_client_metadata', 'grant_types', { ...native, grant_types: ['implicit'] }],
  [
    'invalid_client_metadata',
    'grant_types',
    { grant_types: ['urn:ietf:params:oauth:grant-type:token-exchange'] },
  ],
  ['invalid_client_metadata', 'response_types', { ...native, response_types: ['token'] }],
  ['invalid_client_metadata', 'jwks', { ...native, token_endpoint_auth_method: 'private_key_jwt' }],
  [
    'invalid_client_metadata',
    'id_token_signed',
    { ...native, id_token_signed_response_alg: 'none' },
  ],
  ['invalid_client_metadata', 'client_name', { ...native, client_name: 'a\0' }],
  ['invalid_client_metadata', 'JSON object', []],
  ['invalid_client_metadata', 'JSON', '{"redirect_uris":'],
])('open registration answers %s for a mistake in %s (%#)', async (error, field, metadata) => {
  expect(await register(open, metadata)).toMatchObject({
    status: 400,
    body: { error, error_description: expect.stringContaining(field) },
  });
});

test('what is not on offer is dropped from a list, and the answer says what is left', async () => {
  const { status, body } = await register(open, {
    ...native,
    grant_types: ['urn:ietf:params:oauth:grant-type:jwt-bearer', 'authorization_code', 'password'],
    response_types: ['code', 'token', 'code id_token'],
    redirect_uris: [CALLBACK, 'urn:ietf:wg:oauth:2.0:oob'],
  });
  expect(status).toBe(201);
  expect(body).toMatchObject({
    grant_types: ['authorization_code'],
    response_types: ['code'],
    redirect_uris: [CALLBACK],
  });
});

test('what the tenant takes away stays away until it gives it back', async () => {
  const metadata = {
    grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
    redirect_uris: [CALLBACK, 'https://old.example.com/cb'],
    scope: 'openid notes',
  };
  const { body: client } = await register(closed, metadata, await initialToken(closed));
  const put = async (changes) => (await manage('PUT', client, { ...client, ...changes })).body;
  const update = (input) => mutate(closed, 'updateClient', { id: client.client_id, ...input });
  const less = { grant_types: ['authorization_code'], redirect_uris: [CALLBACK], scope: 'openid' };
  expect(await put(less)).toMatchObject(less);
  expect(await put()).toMatchObject(metadata);

  await update({
    grantTypes: ['AUTHORIZATION_CODE'],
    redirectUris: [CALLBACK],
    scopes: ['openid'],
  });
  for (const changes of [{}, less, {}]) expect(await put(changes)).toMatchObject(less);

  await update({
    grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'CLIENT_CREDENTIALS'],
    redirectUris: metadata.redirect_uris,
    scopes: ['openid', 'notes'],
  });
  expect(await put()).toMatchObject(metadata);
});

test('an initial access token works in its own tenant, as often as it allows', async () => {
  const token = await initialToken(closed, 1);
  const missing = await register(closed, service);
  expect([missing.status, missing.headers.get('www-authenticate')]).toEqual([
    401,
    expect.stringMatching(/^Bearer/),
  ]);
  expect((await register(open, service, token)).body.error).toBe('invalid_token');
  expect((await register(closed, { grant_types: ['password'] }, token)).status).toBe(400);

  const answers = await Promise.all([1, 2, 3].map(() => register(closed, service, token)));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 401, 401]);
  const { body } = answers.find(({ status }) => status === 201);
  const client = { id: body.client_id, secret: body.client_secret };
  const issued = await closed.post('/token', { grant_type: 'client_credentials' }, client);
  expect(issued).toMatchObject({ status: 200, body: { scope: 'notes' } });
});

test('concurrent registrations stop at the quota', async () => {
  const small = await tenantWith({ mode: 'OPEN', maxClients: 2 });
  const answers = await Promise.all([1, 2, 3].map(() => register(small, native)));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 201, 403]);
});

test('a client reads, replaces and deletes its own registration and no other', async () => {
  const { body: client } = await register(open, {
    redirect_uris: [CALLBACK],
    scope: 'openid',
    client_name: 'A',
  });
  const { body: other } = await register(open, native);
  expect((await manage('GET', client)).body).toEqual({ ...client, client_secret: undefined });
  for (const [method, body] of [['GET'], ['PUT', client], ['DELETE']]) {
    expect((await manage(method, client, body, other.registration_access_token)).status).toBe(401);
  }
  for (const wrong of [
    { client_id: other.client_id },
    { client_secret: 'mine' },
    service,
    native,
  ]) {
    expect((await manage('PUT', client, { ...client, ...wrong })).status).toBe(400);
  }

  const changes = { redirect_uris: ['notes:/done'], scope: 'openid notes', client_name: undefined };
  expect((await manage('PUT', client, { ...client, ...changes })).body).toMatchObject({
    redirect_uris: ['notes:/done'],
    scope: 'openid',
    client_name: 'Unnamed application',
  });
  const credentials = { id: client.client_id, secret: client.client_secret };
  expect((await open.post('/introspect', { token: 'x' }, credentials)).status).toBe(200);
  expect((await manage('DELETE', client)).status).toBe(204);
  expect((await manage('GET', client)).status).toBe(401);
  expect((await open.post('/introspect', { token: 'x' }, credentials)).status).toBe(401);
});

test.each([
  { firstParty: true },
  { resourceServer: true },
  { scopes: ['admin'] },
  { grantTypes: ['PASSWORD'] },
])('not even its tenant gives a client that registered itself %j', async (trust) => {
  const { body } = await register(open, { redirect_uris: [CALLBACK] });
  const { errors } = await open.graphql(
    'mutation ($input: UpdateClientInput!) { updateClient(input: $input) { client { id } } }',
    { input: { id: body.client_id, ...trust } },
  );
  expect(errors[0].message).toContain('registered itself');
});

test('a browser app of any origin may register', async () => {
  const asks = {
    origin: 'https://spa.example.org',
    'access-control-request-headers': 'content-type',
  };
  const { status, headers } = await send(
    'OPTIONS',
    `${open.issuer}/register`,
    undefined,
    undefined,
    asks,
  );
  expect([status, headers.get('access-control-allow-headers')]).toEqual([204, 'content-type']);
  expect((await register(open, {})).headers.get('access-control-allow-origin')).toBe('*');
});
