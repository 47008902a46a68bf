import { hash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { carelessKey, carelessSecret, jsonText } from '@grantlog/input/json-types';
import { refusing, someVariants, surprises } from '@grantlog/input/json-types';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { server, waitFor } from '../harness/index.ts';
import { CALLBACK, openIssuer, seconds, sha256 } from '../token/test-helpers/issuer.ts';
import { search, text } from './test-helpers/values.ts';

const OWN = { grant_type: 'client_credentials' };
const ASKED = {
  ...{ response_type: 'code', redirect_uri: CALLBACK, scope: 'openid' },
  ...{ code_challenge: sha256('v'.repeat(43)), code_challenge_method: 'S256' },
};
const JWK_OPTIONS = /(jwk|keys\.0)\.(kid|alg|use|key_ops)$/;
const [ec, rsa, okp] = ['ES256', 'PS256', 'EdDSA'].map(carelessKey);

const documents = new Map();
const host = createServer(({ url }, response) => response.end(documents.get(url)));
const newUrl = () => `http://127.0.0.1:${host.address().port}/${randomUUID()}`;
const publish = (url, value) => documents.set(new URL(url).pathname, jsonText(value));

let t, app;
beforeAll(async () => {
  [t] = await Promise.all([openIssuer(), once(host.listen(0, '127.0.0.1'), 'listening')]);
  const registration = { mode: 'OPEN', maxClients: 100_000 };
  await t.mutate('updateTenant', { registration });
  app = await t.createApp({ grantTypes: ['AUTHORIZATION_CODE', 'CLIENT_CREDENTIALS'] });
});
afterAll(() => void host.close().closeAllConnections());

const outcomeOf = ({ status, body }) => (status < 300 ? 'ok' : (body.error ?? status));

/** Each variant starts from a new valid value, so that none is refused as a replay or as too old. */
async function expectNoSurprise(name, runs, valid, send, allowed) {
  await waitFor(async () => {
    const outcome = await send(valid());
    if (outcome !== 'ok') throw new Error(`The valid value got ${outcome}`);
    return true;
  });
  const { seed, numRuns } = search(server.mode + name, runs);
  const found = [];
  for (let run = 0; run < numRuns; run += 1) {
    const variants = someVariants(valid(), { seed: seed + run, numRuns: 1 });
    found.push(...(await surprises(variants, (whole) => unthrottled(send, whole), allowed)));
  }
  expect(found).toEqual([]);
}

/** A long search meets the rate limits. A refusal that outlasts them is the input's doing. */
async function unthrottled(send, value) {
  let outcome;
  const isFinal = async () =>
    !/^(temporarily_unavailable|429)$/.test((outcome = await send(value)));
  await waitFor(isFinal).catch((error) => (outcome ??= `threw ${error}`));
  return outcome;
}

function prover({ alg, jwk, sign }, path, request, claims = {}) {
  const valid = () => ({
    header: { alg, typ: 'dpop+jwt', jwk },
    claims: { jti: randomUUID(), htm: 'POST', htu: t.issuer + path, iat: seconds(), ...claims },
  });
  // A server that has just started asks for a nonce, and only of a proof that is otherwise good.
  async function answerTo(parts) {
    const first = await request({ dpop: sign(parts) });
    if (first.body.error !== 'use_dpop_nonce') return first;
    const nonce = first.headers.get('dpop-nonce');
    return request({
      dpop: sign({ ...parts, claims: { ...parts.claims, nonce, jti: randomUUID() } }),
    });
  }
  return { valid, answerTo };
}

async function userinfoProver(key) {
  const form = await t.authorize(app, { scope: 'openid' });
  const redeem = prover(key, '/token', (proof) => t.token(form, app, proof));
  const token = (await redeem.answerTo(redeem.valid())).body.access_token;
  const ask = (proof) =>
    t.post('/userinfo', {}, undefined, { authorization: `DPoP ${token}`, ...proof });
  return prover(key, '/userinfo', ask, { ath: sha256(token) });
}

test.each([
  ['/token', () => prover(ec, '/token', (proof) => t.token(OWN, app, proof))],
  ['/par', () => prover(rsa, '/par', (proof) => t.post('/par', ASKED, app, proof))],
  ['/userinfo', () => userinfoProver(okp)],
])('a DPoP proof at %s is refused for a wrong type', async (path, open) => {
  const { valid, answerTo } = await open();
  const send = async (parts) => outcomeOf(await answerTo(parts));
  const allowed = refusing('invalid_dpop_proof', { optional: JWK_OPTIONS });
  await expectNoSurprise(path, 30, valid, send, allowed);

  const { header, claims } = valid();
  const member = 'x' in header.jwk ? 'x' : 'n';
  const jwk = { ...header.jwk, [member]: [header.jwk[member]] };
  expect(await send({ header: { ...header, jwk }, claims })).toBe('invalid_dpop_proof');
});

const assertionFor = (id) => ({
  header: { alg: 'ES256' },
  claims: {
    iss: id,
    sub: id,
    aud: t.issuer,
    jti: randomUUID(),
    iat: seconds(),
    exp: seconds() + 600,
  },
});

// Introspection authenticates like /token, and needs no DPoP proof from a FAPI2 client.
const authenticate = async (parts) =>
  outcomeOf(
    await t.post('/introspect', {
      token: 'x',
      client_assertion_type: 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer',
      client_assertion: ec.sign(parts),
    }),
  );

test.each([{}, { profile: 'FAPI2' }])('so is an assertion of a client with %j', async (more) => {
  const { id } = await t.createClient({ jwks: { keys: [ec.jwk] }, ...more });
  const allowed = (one) =>
    !more.profile && one.field === 'claims.aud' && one.value?.[0] === t.issuer
      ? ['ok']
      : refusing('invalid_client', { optional: /iat/ })(one);
  const valid = () => assertionFor(id);
  await expectNoSurprise(`assertion ${more.profile}`, 25, valid, authenticate, allowed);
});

const graphqlOutcome = ({ errors }) => errors?.[0].extensions?.code ?? (errors ? 'error' : 'ok');

async function postJson(url, value, headers = {}) {
  const request = { headers: { 'content-type': 'application/json', ...headers } };
  const response = await fetch(url, { ...request, method: 'POST', body: jsonText(value) });
  return { status: response.status, body: await response.json() };
}

test('so is a JWK Set, at a jwks_uri and in createClient', async () => {
  const valid = () => ({ keys: [ec.jwk] });
  async function fetched(jwks) {
    const jwksUri = newUrl();
    publish(jwksUri, jwks);
    return authenticate(assertionFor((await t.createClient({ jwksUri })).id));
  }
  const optional = JWK_OPTIONS;
  await expectNoSurprise('jwks_uri', 8, valid, fetched, refusing('invalid_client', { optional }));

  const query = `mutation ($jwks: JSON) {
    createClient(input: { name: "App", grantTypes: [CLIENT_CREDENTIALS], jwks: $jwks }) { __typename }
  }`;
  const key = { authorization: `Bearer ${t.apiKey}` };
  const created = async (jwks) =>
    graphqlOutcome(
      (await postJson(`${server.url}/graphql`, { query, variables: { jwks } }, key)).body,
    );
  const allowed = refusing('BAD_USER_INPUT', { optional: new RegExp(`^$|${optional.source}`) });
  await expectNoSurprise('createClient', 15, valid, created, allowed);
});

const metadata = () => ({
  ...{ client_name: 'App', redirect_uris: [CALLBACK], grant_types: ['authorization_code'] },
  ...{ token_endpoint_auth_method: 'private_key_jwt', jwks: { keys: [ec.jwk] } },
});

/** In metadata, an empty string is as good as a missing field. */
const metadataRule = (refusals) => (one) =>
  refusing(refusals, { optional: new RegExp(`^\\w+$|${JWK_OPTIONS.source}`) })({
    ...one,
    isUnset: one.isUnset || one.value === '',
  });

test('so is metadata at /register', async () => {
  const register = async (body) => outcomeOf(await postJson(`${t.issuer}/register`, body));
  const refusals = ['invalid_client_metadata', 'invalid_redirect_uri'];
  await expectNoSurprise('register', 8, metadata, register, metadataRule(refusals));
});

test('an id_token_hint that a client signed is refused at /authorize, or ignored at /logout', async () => {
  const signingSecret = randomUUID().repeat(2);
  const { id } = await t.createApp({ signingSecret, idTokenAlgorithm: 'HS256' });
  const valid = () => ({
    header: { alg: 'HS256', typ: 'JWT' },
    claims: { iss: t.issuer, sub: t.user.id, aud: id, sid: 'session' },
  });
  const visit = (path, parts, more) => {
    const query = new URLSearchParams({
      ...more,
      id_token_hint: carelessSecret(signingSecret).sign(parts),
    });
    return fetch(`${t.issuer}${path}?${query}`, { redirect: 'manual' });
  };
  async function send(parts) {
    const logout = await visit('/logout', parts);
    await logout.text();
    if (logout.status !== 200) return logout.status;
    const { status, headers } = await visit('/authorize', parts, {
      ...ASKED,
      client_id: id,
      prompt: 'none',
    });
    const error = URL.parse(headers.get('location'))?.searchParams.get('error') ?? status;
    return error === 'login_required' ? 'ok' : error;
  }
  await expectNoSurprise('hint', 30, valid, send, refusing('invalid_request', { free: /sid/ }));
});

const shortText = text.map((value) => value.slice(0, 2000));

test('Basic credentials that decode to anything are refused', async () => {
  const halves = fc.tuple(fc.oneof(shortText, fc.constant(app.id)), shortText);
  const decoded = fc.oneof(
    halves.map((both) => both.join(':')),
    fc.uint8Array(),
  );
  const property = fc.asyncProperty(decoded, async (value) => {
    const authorization = `Basic ${Buffer.from(value).toString('base64')}`;
    const send = async () => outcomeOf(await t.token(OWN, undefined, { authorization }));
    expect(await unthrottled(send)).toBe('invalid_client');
  });
  await fc.assert(property, search('basic', 30));
});

// A cursor's tag is no secret, so a caller can put any position behind a right one.
test.each(['clients', 'users', 'groups', 'webhooks', 'auditEvents'])(
  'a cursor of %s with any position gives a page or names the argument',
  async (list) => {
    function pageAfter(position) {
      const tag = hash('sha256', `${t.id}/${list}/${position}`, 'base64url').slice(0, 12);
      const after = tag + Buffer.from(position).toString('base64url');
      return t.graphql(`query ($after: String) { ${list}(after: $after) { __typename } }`, {
        after,
      });
    }
    const separator = /webhooks|auditEvents/.test(list) ? '.' : ':';
    expect((await pageAfter(`1${separator}1`)).errors).toBeUndefined();

    const number = fc.constantFrom(
      '0',
      '1',
      '-1',
      '1e400',
      ...[13, 14, 15, 16].map((n) => '9'.repeat(n)),
    );
    const parts = fc.array(fc.oneof(number, number, shortText), {
      minLength: 1,
      maxLength: 2,
      size: 'max',
    });
    const property = fc.asyncProperty(parts, async (some) => {
      expect(['ok', 'BAD_USER_INPUT']).toContain(
        graphqlOutcome(await pageAfter(some.join(separator))),
      );
    });
    await fc.assert(property, search(list, 10));
  },
);
