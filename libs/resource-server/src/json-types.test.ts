import { hash, randomUUID } from 'node:crypto';
import { carelessKey, carelessSecret, everyVariant } from '@grantlog/input/json-types';
import { refusing, surprises } from '@grantlog/input/json-types';
import { afterAll, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { calculateJwkThumbprint } from 'jose';
import { createResourceServer } from './index.ts';
import { AUDIENCE, bearer, DISCOVERY, mockIssuer, outcome } from './test-helpers/mock-issuer.ts';

const mock = await mockIssuer();
const key = carelessKey('ES256');
const header = { alg: 'ES256', typ: 'at+jwt', kid: 'k' };
const token = key.sign({ header, claims: mock.claims });
const introspection = { clientId: 'api', clientSecret: 'secret' };
const active = { ...mock.claims, active: true, token_type: 'Bearer' };
const UNUSABLE = ['invalid_token', 'temporarily_unavailable'];
const JWK_OPTIONS = /(jwk|keys\.0)\.(kid|alg|use|key_ops)$/;

const apiWith = (options) => createResourceServer({ ...mock.options, ...options });
const tried = async (api, request) => outcome(await api.check(request));

beforeEach(() => {
  const keys = { keys: [key.jwk] };
  Object.assign(mock.answers, { [DISCOVERY]: mock.metadata, '/jwks': keys, '/ask': active });
});
afterAll(mock.close);

test.each(['ES256', 'PS256', 'EdDSA'])('a DPoP proof signed with %s', async (alg) => {
  const { jwk, sign } = carelessKey(alg);
  const cnf = { jkt: await calculateJwkThumbprint(jwk) };
  const bound = key.sign({ header, claims: { ...mock.claims, cnf } });
  const api = apiWith({ isNewProof: () => true });
  const now = Math.floor(Date.now() / 1000);
  const clock = jest.spyOn(Date, 'now').mockReturnValue(now * 1000);
  const valid = {
    header: { alg, typ: 'dpop+jwt', jwk },
    claims: {
      ...{ jti: randomUUID(), htm: 'GET', htu: `${AUDIENCE}/`, nonce: 'n' },
      ...{ iat: now, nbf: now, exp: now + 60, ath: hash('sha256', bound, 'base64url') },
    },
  };
  const send = (proof) =>
    tried(api, { url: '/', headers: { authorization: `DPoP ${bound}`, dpop: sign(proof) } });
  const optional = new RegExp(`${JWK_OPTIONS.source}|nonce|nbf|exp`);
  try {
    expect(await send(valid)).toBe('ok');
    const allowed = refusing('invalid_dpop_proof', { optional });
    expect(await surprises(everyVariant(valid), send, allowed)).toEqual([]);
  } finally {
    clock.mockRestore();
  }
});

/** One audience may stand in place of the list, and a list in place of nothing else. */
const claimRules = (optional) => (variant) =>
  /aud$/.test(variant.field) && typeof variant.value === 'string'
    ? ['invalid_token']
    : refusing('invalid_token', { optional })(variant);

describe.each([
  ["the issuer's key", key, {}],
  ['a secret', carelessSecret('s'.repeat(43)), { signingSecret: 's'.repeat(43) }],
])('an access token signed by %s', (_, { alg, sign }, options) => {
  const valid = { header: { ...header, alg }, claims: mock.claims };

  test('is refused for a wrong type in any field', async () => {
    const api = apiWith({ ...options, allowPlainJwtType: true });
    const send = (parts) => tried(api, bearer(sign(parts)));
    expect(await send(valid)).toBe('ok');
    // A secret is not chosen by kid, so nothing reads it.
    const variants = everyVariant(valid).filter(
      ({ field }) => alg !== 'HS256' || field !== 'header.kid',
    );
    expect(await surprises(variants, send, claimRules(/kid|scope|nbf/))).toEqual([]);
  });

  test('is no bearer token with a cnf of any type', async () => {
    const api = apiWith(options);
    const send = (cnf) => tried(api, bearer(sign({ ...valid, claims: { ...mock.claims, cnf } })));
    const variants = everyVariant({ jkt: 'j' }).filter(({ whole }) => whole !== undefined);
    expect(await surprises(variants, send, () => ['invalid_token'])).toEqual([]);
  });
});

describe('what the issuer answers', () => {
  const answering = (path, apiOf) => (answer) => {
    mock.answers[path] = answer;
    return tried(apiOf(), bearer(token));
  };

  test.each([
    ['jwks_uri', {}],
    ['introspection_endpoint', { introspection }],
  ])('for discovery, with %s', async (name, options) => {
    const valid = { issuer: mock.options.issuer, [name]: mock.metadata[name] };
    const send = answering(DISCOVERY, () => apiWith(options));
    expect(await send(valid)).toBe('ok');
    const allowed = refusing('temporarily_unavailable');
    expect(await surprises(everyVariant(valid), send, allowed)).toEqual([]);
  });

  test('for its JWKS', async () => {
    const allowed = refusing(UNUSABLE, { optional: JWK_OPTIONS });
    const send = answering('/jwks', apiWith);
    expect(await surprises(everyVariant({ keys: [key.jwk] }), send, allowed)).toEqual([]);
  });

  test('for introspection', async () => {
    const api = apiWith({ introspection });
    const send = answering('/ask', () => api);
    expect(await send(active)).toBe('ok');
    const allowed = (one) => (one.field ? claimRules(/scope|jti|iat|nbf/)(one) : UNUSABLE);
    expect(await surprises(everyVariant(active), send, allowed)).toEqual([]);

    const bindings = everyVariant({ cnf: { jkt: 'j' } }).filter(({ field }) => field);
    const bound = (more) => send({ ...active, token_type: 'DPoP', ...more });
    expect(await surprises(bindings, bound, () => ['invalid_token'])).toEqual([]);
  });
});
