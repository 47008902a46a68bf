import { createHash, randomUUID } from 'node:crypto';
import { request as httpRequest } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import Fastify from 'fastify';
import { calculateJwkThumbprint, exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { grantlog } from './fastify.ts';
import { createResourceServer } from './index.ts';

const audience = 'https://api.example.com/notes';
const keys = await generateKeyPair('ES256');
const publicJwk = { ...(await exportJWK(keys.publicKey)), kid: 'k1', alg: 'ES256' };
const holder = await generateKeyPair('ES256');
const holderJwk = await exportJWK(holder.publicKey);
const jkt = await calculateJwkThumbprint(holderJwk);
const now = () => Math.floor(Date.now() / 1000);

// This issuer signs what a real one never would. The end-to-end suite covers the real one.
const mock = Fastify();
let issuer, api, down, introspected;
mock.addHook('onRequest', async (_, reply) => (down ? reply.code(503).send({}) : undefined));
mock.addContentTypeParser('*', { parseAs: 'string' }, async (_, body) => body);
mock.get('/.well-known/openid-configuration', () => ({
  issuer,
  jwks_uri: `${issuer}/jwks`,
  introspection_endpoint: `${issuer}/introspect`,
}));
mock.get('/jwks', () => ({ keys: [publicJwk] }));
mock.post('/introspect', () => introspected);

const serverWith = (options = {}) =>
  createResourceServer({ issuer, audience, timeoutMs: 60_000, ...options });
beforeAll(async () => {
  issuer = await mock.listen({ host: '127.0.0.1', port: 0 });
  api = serverWith();
});
afterAll(() => mock.close());

const claims = (more = {}) => ({
  iss: issuer,
  aud: audience,
  sub: 'u-41',
  client_id: 'notes-app',
  scope: 'read write',
  jti: randomUUID(),
  iat: now(),
  exp: now() + 3600,
  ...more,
});
const jwt = (more = {}, header = {}, key = keys.privateKey) =>
  new SignJWT(claims(more))
    .setProtectedHeader({ alg: 'ES256', typ: 'at+jwt', kid: 'k1', ...header })
    .sign(key);
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
const form = { 'content-type': 'application/x-www-form-urlencoded; charset=UTF-8' };
const refusal = (status, error) => ({ ok: false, status, body: { error } });

test('typ JWT is taken only when allowed, and never from an ID token or a logout token', async () => {
  const lenient = serverWith({ allowPlainJwtType: true });
  const takes = async (server, ...made) => (await server.check(bearer(await jwt(...made)))).ok;
  expect(await takes(api, {}, { typ: 'JWT' })).toBe(false);
  expect(await takes(lenient, {}, { typ: 'JWT' })).toBe(true);
  expect(await takes(lenient)).toBe(true);
  expect(await takes(lenient, { client_id: undefined }, { typ: 'JWT' })).toBe(false);
  expect(await takes(lenient, {}, { typ: 'logout+jwt' })).toBe(false);
  expect(await lenient.check(bearer('no.jwt'))).toMatchObject(refusal(401, 'invalid_token'));
});

describe('finding the token', () => {
  test('takes it from the header in any case, or from a form in any shape', async () => {
    const token = await jwt();
    const bodies = [
      `access_token=${token}`,
      { access_token: token },
      new URLSearchParams({ access_token: token }),
    ];
    for (const request of [
      { headers: { authorization: `bEaReR ${token}` } },
      ...bodies.map((body) => ({ method: 'POST', headers: form, body })),
    ]) {
      expect(await api.check(request)).toMatchObject({
        ok: true,
        token: { subject: 'u-41', clientId: 'notes-app', scopes: ['read', 'write'] },
      });
    }
  });

  test('takes it from the query only when told to, and then forbids shared caching', async () => {
    const request = { url: `/notes?access_token=${await jwt()}`, headers: {} };
    expect(await api.check(request)).toMatchObject(refusal(401, 'unauthorized'));
    expect(await serverWith({ allowQueryToken: true }).check(request)).toMatchObject({
      ok: true,
      headers: { 'cache-control': 'private' },
    });
  });

  test('ignores a JSON body and the body of a GET', async () => {
    const body = { access_token: await jwt() };
    for (const request of [
      { method: 'POST', headers: { 'content-type': 'application/json' }, body },
      { method: 'GET', headers: form, body },
    ]) {
      expect(await api.check(request)).toMatchObject(refusal(401, 'unauthorized'));
    }
  });

  test('refuses more than one, and a malformed one', async () => {
    const token = await jwt();
    const { headers } = bearer(token);
    for (const request of [
      { method: 'POST', headers: { ...headers, ...form }, body: { access_token: token } },
      { url: `/?access_token=${token}`, headers },
      { method: 'POST', headers: form, body: { access_token: [token, token] } },
      bearer('two words'),
      { headers: { authorization: 'Bearer' } },
    ]) {
      expect(await api.check(request)).toMatchObject(refusal(400, 'invalid_request'));
    }
  });

  test('challenges a request that has none, with no error code', async () => {
    const { headers } = await api.check({ headers: { authorization: 'Basic eDp5' } }, ['read']);
    expect(headers['www-authenticate']).toMatch(
      /^Bearer scope="read", resource_metadata="https:\/\/api.example.com\/.well-known\/oauth-protected-resource\/notes", DPoP .*algs="ES256/,
    );
    expect(headers['www-authenticate']).not.toContain('error');
  });

  test('refuses any made-up credentials with a well-formed header', async () => {
    const text = fc.string({ unit: 'binary' });
    await fc.assert(
      fc.asyncProperty(text, text, fc.jsonValue(), async (token, query, body) => {
        const headers = { ...form, authorization: `Bearer ${token}` };
        const result = await api.check({ method: 'POST', url: `/?${query}`, headers, body });
        expect([400, 401]).toContain(result.status);
        expect(result.headers['www-authenticate']).toMatch(/^[\x20-\x7e]+$/);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('checking a JWT', () => {
  const text = (value) => new TextEncoder().encode(value);
  test.each([
    ['has expired', () => jwt({ exp: now() - 60 })],
    ['never expires', () => jwt({ exp: undefined })],
    ['is from another issuer', () => jwt({ iss: `${issuer}/other` })],
    ['is for another audience', () => jwt({ aud: [`${audience}/`] })],
    ['is an ID token', () => jwt({}, { typ: 'JWT' })],
    ['names no client', () => jwt({ client_id: undefined })],
    ['is signed by another key', () => jwt({}, {}, holder.privateKey)],
    ['names an unknown key', () => jwt({}, { kid: 'k2' })],
    ['has alg none', () => new UnsecuredJWT(claims()).encode()],
    ['uses the public key as a secret', () => jwt({}, { alg: 'HS256' }, text(publicJwk.x))],
    ['is bound to a certificate', () => jwt({ cnf: { 'x5t#S256': 'abc' } })],
  ])('refuses one that %s', async (_, make) => {
    const result = await api.check(bearer(await make()));
    expect(result).toMatchObject(refusal(401, 'invalid_token'));
    expect(result.headers['www-authenticate']).toMatch(/^Bearer error="invalid_token"/);
  });

  test('needs every scope, and names them', async () => {
    const request = bearer(await jwt());
    expect((await api.check(request, ['write', 'read'])).ok).toBe(true);
    const result = await api.check(request, ['read', 'admin']);
    expect(result).toMatchObject(refusal(403, 'insufficient_scope'));
    expect(result.headers['www-authenticate']).toContain('scope="read admin"');
  });

  test('takes HS256 alone when it is given a signing secret', async () => {
    const signingSecret = 's'.repeat(43);
    const { check } = serverWith({ signingSecret });
    expect((await check(bearer(await jwt({}, { alg: 'HS256' }, text(signingSecret))))).ok).toBe(
      true,
    );
    expect((await check(bearer(await jwt()))).ok).toBe(false);
  });
});

describe('introspection', () => {
  const introspection = { clientId: 'api', clientSecret: 'secret' };
  test.each([
    [true, { token_type: 'Bearer' }],
    [false, { token_type: 'Bearer', active: false }],
    [false, { token_type: 'Bearer', active: 'true' }],
    [false, { token_type: 'Bearer', aud: 'other' }],
    [false, { token_type: 'refresh_token' }],
    [false, {}],
  ])('says %s to %j', async (ok, answer) => {
    introspected = claims({ active: true, ...answer });
    expect((await serverWith({ introspection }).check(bearer('opaque'))).ok).toBe(ok);
  });

  test.each([[{}], [{ introspection }]])(
    'gives 503 in an outage, and recovers (%j)',
    async (way) => {
      const { check } = serverWith(way);
      const request = bearer(await jwt());
      introspected = claims({ active: true, token_type: 'Bearer' });
      down = true;
      const result = await check(request);
      down = false;
      expect(result).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
      expect((await check(request)).ok).toBe(true);
    },
  );
});

describe('DPoP', () => {
  async function proved(token, more = {}, key = holder) {
    const ath = createHash('sha256').update(token).digest('base64url');
    const proof = { jti: randomUUID(), htm: 'GET', htu: audience, iat: now(), ath, ...more };
    const dpop = await new SignJWT(proof)
      .setProtectedHeader({ alg: 'ES256', typ: 'dpop+jwt', jwk: await exportJWK(key.publicKey) })
      .sign(key.privateKey);
    return {
      method: 'GET',
      url: '/notes?page=2',
      headers: { authorization: `DPoP ${token}`, dpop },
    };
  }

  test('accepts a proof once', async () => {
    const request = await proved(await jwt({ cnf: { jkt } }));
    expect(await api.check(request)).toMatchObject({ ok: true, token: { thumbprint: jkt } });
    const replay = await api.check(request);
    expect(replay.headers['www-authenticate']).toMatch(/^DPoP error="invalid_dpop_proof"/);
  });

  test.each([
    [{ htm: 'POST' }],
    [{ htu: 'https://other.example.com/notes' }],
    [{ htu: 7 }],
    [{ iat: now() - 600 }],
    [{ iat: now() + 86_400 }],
    [{ iat: undefined }],
    [{ jti: undefined }],
    [{ ath: undefined }],
  ])('refuses a proof with %j', async (more) => {
    const request = await proved(await jwt({ cnf: { jkt } }), more);
    expect(await api.check(request)).toMatchObject(refusal(401, 'invalid_dpop_proof'));
  });

  test("refuses another key's proof, a downgrade to Bearer, and an unbound token", async () => {
    const bound = await jwt({ cnf: { jkt } });
    for (const result of [
      await api.check(await proved(bound, {}, keys)),
      await api.check(bearer(bound)),
      await api.check(await proved(await jwt())),
      await serverWith({ requireDpop: true }).check(bearer(await jwt())),
    ]) {
      expect(result).toMatchObject(refusal(401, 'invalid_token'));
    }
  });
});

test.each([
  [{ issuer: 'http://id.example.com/t/acme' }, /issuer/],
  [{ audience: '' }, /audience/],
  [{ audience: 'notes', requireDpop: true }, /resource/],
])('refuses the options %j at once', (options, message) => {
  expect(() => serverWith(options)).toThrow(message);
});

test('the Fastify plugin guards a route and serves the metadata', async () => {
  const app = Fastify();
  await app.register(grantlog, { issuer, audience, scopes: ['read'], timeoutMs: 60_000 });
  app.get('/notes', { preValidation: app.requireToken('read') }, ({ token }) => token.subject);
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  try {
    const { headers } = bearer(await jwt());
    expect(await (await fetch(`${url}/notes`, { headers })).text()).toBe('u-41');
    expect((await fetch(`${url}/notes`)).status).toBe(401);

    const twice = { authorization: [headers.authorization, headers.authorization] };
    const response = await new Promise((done) =>
      httpRequest(`${url}/notes`, { headers: twice }, done).end(),
    );
    expect(response.resume().statusCode).toBe(400);

    const metadata = await fetch(`${url}/.well-known/oauth-protected-resource/notes`);
    expect(await metadata.json()).toMatchObject({
      resource: audience,
      authorization_servers: [issuer],
      scopes_supported: ['read'],
    });
  } finally {
    await app.close();
  }
});
