import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { jsonText, refusing, someVariants, surprises } from '@grantlog/input/json-types';
import { makeCertificate, scratchFolder } from '@grantlog/local-stores';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import * as oidc from 'openid-client';
import { startEmbedded, waitFor } from '../harness/index.ts';
import { search } from '../hostile/test-helpers/values.ts';
import { CALLBACK, createKey, openIssuer, outcome, seconds } from './test-helpers/issuer.ts';
import { explain } from './test-helpers/verdicts.ts';

// These tests need a server that trusts their certificate, and that they may restart.
const documents = new Map();
const fetched = [];
let host, own, t;

beforeAll(async () => {
  const { certFile, keyFile } = await makeCertificate(scratchFolder('documents'));
  const tls = { cert: readFileSync(certFile), key: readFileSync(keyFile) };
  host = createServer(tls, ({ url }, response) => {
    const { status, body } = documents.get(url);
    fetched.push(url);
    response.writeHead(status, { location: '/0.json' }).end(body);
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  own = await startEmbedded({ GRANTLOG_OUTBOUND_CA_FILE: certFile });
  t = await openIssuer(own);
});

afterAll(async () => {
  host?.close().closeAllConnections();
  await own?.stop();
});

describe('client ID metadata documents', () => {
  const allow = (metadataDocuments) =>
    t.mutate('updateTenant', { registration: { metadataDocuments } });
  const probe = async (client) => outcome(await t.post('/revoke', { token: 'none' }, client));
  beforeAll(() => allow(true));

  function publish(fields = {}, status = 200) {
    const path = `/${documents.size}.json`;
    const id = `https://127.0.0.1:${host.address().port}${path}`;
    const grant_types = ['authorization_code', 'refresh_token', 'client_credentials'];
    const document = { client_id: id, redirect_uris: [CALLBACK], grant_types, ...fields };
    documents.set(path, { status, body: JSON.stringify(document) });
    return { id, path, fetches: () => fetched.filter((one) => one === path).length };
  }

  test('a device code and the cached document do not outlast turning them off', async () => {
    const grant_type = 'urn:ietf:params:oauth:grant-type:device_code';
    const agent = publish({ grant_types: ['authorization_code', grant_type] });
    const { body } = await t.post('/device_authorization', { scope: 'openid' }, agent);
    const poll = async () => outcome(await t.token({ grant_type, ...body }, agent));
    expect(await poll()).toBe('400 authorization_pending');
    await allow(false);
    await allow(true);
    expect(await poll()).toBe('400 invalid_grant');
    const page = await t.browser.open(body.verification_uri_complete);
    expect((await t.browser.press(page, 'Continue')).status).toBe(400);
    expect(agent.fetches()).toBe(2);
  });

  test("a client that never registered signs in and refreshes, within the tenant's scopes", async () => {
    const agent = publish();
    const config = await t.configure(agent);
    expect(config.serverMetadata().client_id_metadata_document_supported).toBe(true);
    const { refresh_token } = await t.signIn(agent, { scope: 'openid email write' });
    const { access_token, scope } = await oidc.refreshTokenGrant(config, refresh_token);
    expect(scope).toBe('openid email');
    expect((await oidc.fetchUserInfo(config, access_token, t.user.id)).email).toBe(t.user.email);
    expect(await t.introspect(access_token)).toMatchObject({ active: true, client_id: agent.id });
    expect(outcome(await t.token({ grant_type: 'client_credentials' }, agent))).toBe(
      '400 unauthorized_client',
    );
    expect(agent.fetches()).toBe(1);
  });

  test('explainToken finds its code and its refresh token active', async () => {
    const agent = publish();
    const form = await t.authorize(agent, { scope: 'openid email' });
    const active = { active: true, reason: null, scopes: ['openid', 'email'] };
    expect(await explain(t, form.code)).toEqual(active);
    expect(await explain(t, (await t.token(form, agent)).body.refresh_token)).toEqual(active);
  });

  test('a document can name keys, and then its client must sign with them', async () => {
    const key = await createKey();
    const agent = publish({
      token_endpoint_auth_method: 'private_key_jwt',
      jwks: { keys: [key.jwk] },
    });
    const form = await t.authorize(agent);
    expect(outcome(await t.token(form, agent))).toBe('401 invalid_client');
    const signed = async () => t.token({ ...form, ...(await key.assertion(t, agent)) });
    await waitFor(async () => (await signed()).status === 200);
  });

  test.each([
    ['another client_id', { client_id: 'https://other.example/client.json' }, 200],
    ['a secret', { client_secret: 'secret' }, 200],
    ['a script as its redirect URI', { redirect_uris: ['javascript:alert(1)'] }, 200],
    ['too many bytes', { padding: 'x'.repeat(40_000) }, 200],
    ['a redirect', {}, 302],
    ['status 404', {}, 404],
  ])('a document with %s is refused, and is not kept', async (_, fields, status) => {
    const agent = publish(fields, status);
    expect([await probe(agent), await probe(agent)]).toEqual(Array(2).fill('401 invalid_client'));
    expect(agent.fetches()).toBe(2);
  });

  test('a document with a wrong JSON type in any field is refused', async () => {
    // Fetches are limited for each tenant, and the other tests need theirs.
    const other = await openIssuer(own);
    await other.mutate('updateTenant', { registration: { metadataDocuments: true } });
    const { seed, numRuns } = search('documents', 15);
    for (let run = 0; run < numRuns; run += 1) {
      const agent = publish();
      const served = documents.get(agent.path);
      async function send(document) {
        served.body = jsonText(document);
        const { body } = await waitFor(async () => {
          const answer = await other.post('/revoke', { token: 'none' }, agent);
          return answer.status !== 429 && answer;
        });
        return body.error ?? 'ok';
      }
      const variants = someVariants(JSON.parse(served.body), { seed: seed + run, numRuns: 1 });
      const allowed = (one) =>
        refusing('invalid_client', { optional: /^grant_types$/ })({
          ...one,
          isUnset: one.isUnset || one.value === '',
        });
      expect(await surprises(variants, send, allowed)).toEqual([]);
    }
  });

  test("an outage of the client's host is no verdict", async () => {
    const agent = publish({}, 503);
    expect(await probe(agent)).toBe('503 temporarily_unavailable');
    documents.get(agent.path).status = 200;
    expect(await probe(agent)).toBe('200 ok');
  });

  test('an id that is not a plain https address is never fetched', async () => {
    const { id, path } = publish();
    const before = fetched.length;
    const ids = [
      `${id}#`,
      id.replace(path, '/'),
      id.replace(path, `/a/..${path}`),
      id.replace('//', '//me@'),
      id.replace('https', 'http'),
    ];
    for (const one of ids) expect(await probe({ id: one })).toBe('401 invalid_client');
    expect(fetched).toHaveLength(before);
  });

  test('with the setting off, such clients are unknown and their tokens end for good', async () => {
    const agent = publish();
    const { access_token } = await t.signIn(agent);
    await allow(false);
    expect(await probe(agent)).toBe('401 invalid_client');
    expect(await t.isActive(access_token)).toBe(false);
    await allow(true);
    expect(await t.isActive(access_token)).toBe(false);
    expect(await t.isActive((await t.signIn(agent)).access_token)).toBe(true);
  });
});

test('a rebuild keeps the renewal of a token that does not rotate, and earlier uses', async () => {
  const app = await t.createApp({ refreshGraceSeconds: 0, refreshIdleSeconds: 1000 });
  const { refresh_token: spent } = await t.signIn(app);
  const { refresh_token: kept } = (await t.refresh(app, spent)).body;
  const settings = { rotateRefreshTokens: false, refreshIdleSeconds: 5000 };
  await t.mutate('updateClient', { id: app.id, ...settings });
  await t.refresh(app, kept);

  await own.stop();
  own = await startEmbedded(own.env);
  const { iat, exp } = await t.introspect(kept, app);
  expect(exp - iat).toBeGreaterThanOrEqual(5000);
  expect((await t.refresh(app, kept)).body.refresh_token).toBe(kept);
  expect(outcome(await t.refresh(app, spent))).toBe('400 invalid_grant');
});

test('when token state is lost, no assertion or proof works again, and new ones do', async () => {
  const key = await createKey();
  const [signer, prover] = [
    await t.createClient({ jwks: { keys: [key.jwk] } }),
    await t.createClient(),
  ];
  const OWN = { grant_type: 'client_credentials' };
  const asserted = async (claims = {}) => ({ ...OWN, ...(await key.assertion(t, signer, claims)) });
  const prove = (send) => key.prove(`${t.issuer}/token`, send, { iat: seconds() + 10 });
  const untilFreshWorks = () =>
    waitFor(async () => (await t.token(await asserted())).status === 200);

  await untilFreshWorks();
  const forms = [
    await asserted(),
    await asserted({ iat: seconds() + 30 }),
    await asserted({ iat: undefined }),
  ];
  for (const form of forms) expect(outcome(await t.token(form))).toBe('200 ok');
  let proof;
  expect(outcome(await prove((sent) => t.token(OWN, prover, (proof = sent))))).toBe('200 ok');

  await own.stop();
  own = await startEmbedded(own.env);
  await untilFreshWorks();

  const replays = await Promise.all(forms.map(async (form) => outcome(await t.token(form))));
  expect(replays).toEqual([
    '503 temporarily_unavailable',
    '401 invalid_client',
    '401 invalid_client',
  ]);
  // After a slow restart the proof is simply too old.
  expect(outcome(await t.token(OWN, prover, proof))).toMatch(
    /^400 (use_dpop_nonce|invalid_dpop_proof)$/,
  );
  expect(outcome(await prove((sent) => t.token(OWN, prover, sent)))).toBe('200 ok');
});
