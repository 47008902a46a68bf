import { randomUUID } from 'node:crypto';
import { beforeAll, expect, test } from '@jest/globals';
import { decodeProtectedHeader, exportJWK, generateKeyPair, importJWK, SignJWT } from 'jose';
import * as oidc from 'openid-client';
import { createTenant, waitFor } from '../harness/index.ts';
import { CALLBACK, createKey, openIssuer } from './test-helpers/issuer.ts';
import { outcome, seconds, sha256 } from './test-helpers/issuer.ts';

const VERIFIER = 'v'.repeat(43);
const REQUEST = {
  response_type: 'code',
  redirect_uri: CALLBACK,
  code_challenge: sha256(VERIFIER),
  code_challenge_method: 'S256',
};
let t, key, rsa, jwks, bank, plain;

const signed = async (path, client, form, claims, headers) =>
  t.post(path, { ...form, ...(await key.assertion(t, client, claims)) }, client, headers);
const push = (client, fields) => signed('/par', client, { ...REQUEST, ...fields });
const proved = (client, form) =>
  key.prove(`${t.issuer}/token`, (headers) => signed('/token', client, form, {}, headers));
const authorizeUrl = ({ id }, query) =>
  `${t.issuer}/authorize?${new URLSearchParams({ client_id: id, ...query })}`;
const errorOf = async (url) => (await t.browser.authorize(url, t.login)).searchParams.get('error');
const byRsa = async (header, claims) =>
  new SignJWT({ jti: randomUUID(), iat: seconds(), ...claims })
    .setProtectedHeader(header)
    .sign(await importJWK(rsa.secret, header.alg));

beforeAll(async () => {
  let pair;
  [t, key, pair] = await Promise.all([
    openIssuer(),
    createKey(),
    generateKeyPair('RS256', { extractable: true }),
  ]);
  rsa = { jwk: await exportJWK(pair.publicKey), secret: await exportJWK(pair.privateKey) };
  jwks = { keys: [key.jwk, rsa.jwk] };
  const grantTypes = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'CLIENT_CREDENTIALS'];
  bank = await t.createApp({ jwks, grantTypes, profile: 'FAPI2' });
  plain = await t.createApp({ jwks, grantTypes });
  await waitFor(async () => (await push(plain)).status === 201);
});

test('openid-client signs in, refreshes and calls UserInfo under the one switch', async () => {
  const config = await t.configure(bank, oidc.PrivateKeyJwt(key.privateKey));
  const options = { DPoP: oidc.getDPoPHandle(config, await oidc.randomDPoPKeyPair('EdDSA')) };
  const url = await oidc.buildAuthorizationUrlWithPAR(config, REQUEST, options);
  const callback = await t.browser.authorize(url, t.login);
  const checks = { pkceCodeVerifier: VERIFIER };
  const tokens = await oidc.authorizationCodeGrant(config, callback, checks, undefined, options);
  expect(tokens.token_type).toBe('dpop');
  expect(decodeProtectedHeader(tokens.id_token).alg).toBe('ES256');
  const next = await oidc.refreshTokenGrant(config, tokens.refresh_token, undefined, options);
  const claims = await oidc.fetchUserInfo(config, next.access_token, t.user.id, options);
  expect(claims.email).toBe(t.user.email);
});

test.each([
  ['no redirect_uri', { redirect_uri: undefined }],
  ['no PKCE', { code_challenge: undefined, code_challenge_method: undefined }],
])('a push with %s is refused, for this client only', async (_, fields) => {
  expect(outcome(await push(bank, fields))).toBe('400 invalid_request');
  expect(outcome(await push(plain, fields))).toBe('201 ok');
});

test('a request must be pushed and for a code, and a token needs DPoP', async () => {
  expect(await errorOf(authorizeUrl(bank, REQUEST))).toBe('invalid_request');
  expect((await push(bank, { response_type: 'code id_token', nonce: 'n' })).status).toBe(400);
  const own = { grant_type: 'client_credentials' };
  expect(outcome(await signed('/token', bank, own))).toBe('400 invalid_dpop_proof');
  expect(outcome(await proved(bank, own))).toBe('200 ok');
});

test.each(['/par', '/token', '/introspect', '/revoke', '/device_authorization'])(
  '%s takes only the issuer, as a string, for the audience of an assertion',
  async (path) => {
    const isRefused = async (client, aud) =>
      (await signed(path, client, { token: 'x' }, { aud })).status === 401;
    for (const aud of [[t.issuer], `${t.issuer}/token`, t.issuer + path]) {
      expect([await isRefused(bank, aud), await isRefused(plain, aud)]).toEqual([true, false]);
    }
    expect(await isRefused(bank, t.issuer)).toBe(false);
  },
);

test.each([
  ['RS256', '401 invalid_client', '400 invalid_dpop_proof'],
  ['PS256', '201 ok', '201 ok'],
])('with %s an assertion gets %s, and a DPoP proof %s', async (alg, ofAssertion, ofProof) => {
  const claims = { iss: bank.id, sub: bank.id, aud: t.issuer, exp: seconds() + 600 };
  const assertion = {
    ...(await key.assertion(t, bank)),
    client_assertion: await byRsa({ alg }, claims),
  };
  expect(outcome(await t.post('/par', { ...REQUEST, ...assertion }, bank))).toBe(ofAssertion);

  async function pushWithProof(nonce) {
    const header = { alg, typ: 'dpop+jwt', jwk: rsa.jwk };
    const dpop = await byRsa(header, { htm: 'POST', htu: `${t.issuer}/par`, nonce });
    const answer = await signed('/par', bank, REQUEST, {}, { dpop });
    const again = !nonce && answer.body.error === 'use_dpop_nonce';
    return again ? pushWithProof(answer.headers.get('dpop-nonce')) : answer;
  }
  expect(outcome(await pushWithProof())).toBe(ofProof);
});

test('a clock may be 10 seconds ahead, and not over a minute', async () => {
  const ahead = (by) => signed('/par', bank, REQUEST, { iat: seconds() + by, nbf: seconds() + by });
  expect([(await ahead(10)).status, (await ahead(70)).status]).toEqual([201, 401]);
});

test('what began before the switch ends with it, and switching back restores the client', async () => {
  const client = await t.createApp({ jwks });
  const code = await t.authorize(client);
  const { request_uri } = (await push(client)).body;
  const page = await t.browser.open(authorizeUrl(client, { ...REQUEST, prompt: 'consent' }));
  const switchTo = (profile) =>
    t.mutate('updateClient', { id: client.id, profile }, 'client { requireDpop requirePkce }');

  expect((await switchTo('FAPI2')).client).toEqual({ requireDpop: false, requirePkce: false });
  expect(outcome(await proved(client, code))).toBe('400 invalid_grant');
  expect(await errorOf(authorizeUrl(client, { request_uri }))).toBe('invalid_request');
  const { callback } = await t.browser.press(page, 'Allow');
  expect(callback.searchParams.get('error')).toBe('invalid_request');

  await switchTo('DEFAULT');
  const { body } = await signed('/token', client, await t.authorize(client));
  expect([body.token_type, decodeProtectedHeader(body.id_token).alg]).toEqual(['Bearer', 'RS256']);
});

test('a tenant that signs only with RS256 gains a key that the profile allows', async () => {
  const tenant = await createTenant({ signingAlgorithms: ['RS256'] });
  const client = await tenant.createClient({ jwks, profile: 'FAPI2' });
  const { body } = await key.prove(`${tenant.issuer}/token`, async (headers) => {
    const form = { grant_type: 'client_credentials', ...(await key.assertion(tenant, client)) };
    return tenant.post('/token', form, client, headers);
  });
  expect(decodeProtectedHeader(body.access_token).alg).toBe('ES256');
});
