import { randomUUID } from 'node:crypto';
import { carelessKey, everyVariant, jsonText } from '@grantlog/input/json-types';
import { refusing, surprises } from '@grantlog/input/json-types';
import { expect, test } from '@jest/globals';
import { checkAssertion } from './assertion.ts';

const now = 1_800_000_000;
const url = 'https://id.example/t/acme';

/** A tenant that has seen no assertion, and whose every fetch gets what `answer` returns. */
function issuerWith(answer) {
  const read = async () => ({ readySinceMs: (now - 7200) * 1000 });
  const outbound = { request: async () => ({ headers: {}, status: 200, ...answer() }) };
  return {
    ...{ url, now, nowMs: now * 1000, tenant: { id: randomUUID(), epoch: 0 } },
    platform: { outbound, state: { once: async () => true, read, members: async () => [] } },
    record: async () => undefined,
  };
}

const partsFor = (alg) => ({
  header: { alg, kid: 'k' },
  claims: { iss: 'app', sub: 'app', aud: url, jti: 'j', iat: now, nbf: now, exp: now + 60 },
});

const check = (issuer, client, jwt) =>
  checkAssertion(issuer, { id: 'app', epoch: 0, ...client }, jwt, '/token').then(() => 'ok');

test.each([
  ['ES256', 'default'],
  ['EdDSA', 'fapi2'],
  ['PS256', 'fapi2'],
])('an assertion signed with %s, under the %s profile', async (alg, profile) => {
  const { jwk, sign } = carelessKey(alg);
  const client = { profile, jwks: { keys: [jwk] } };
  const send = (parts) => check(issuerWith(), client, sign(parts));
  const valid = partsFor(alg);
  expect(await send(valid)).toBe('ok');
  const allowed = (one) =>
    profile !== 'fapi2' && one.label === `claims.aud = ["${url}"]`
      ? ['ok']
      : refusing('invalid_client', { optional: /kid|iat|nbf/ })(one);
  expect(await surprises(everyVariant(valid), send, allowed)).toEqual([]);

  const unencoded = { ...valid, header: { ...valid.header, crit: ['b64'], b64: false } };
  await expect(send(unencoded)).rejects.toMatchObject({ code: 'invalid_client' });
});

test.each(['ES256', 'PS256', 'EdDSA'])('a JWK Set for %s at a jwks_uri', async (alg) => {
  const { jwk, sign } = carelessKey(alg);
  const jwt = sign(partsFor(alg));
  const send = (set) => {
    const issuer = issuerWith(() => ({ body: jsonText(set) }));
    return check(issuer, { jwksUri: 'keys' }, jwt);
  };
  expect(await send({ keys: [{ kty: 'EC', x: 7 }, jwk] })).toBe('ok');
  const allowed = refusing('invalid_client', { optional: /\.(alg|use|key_ops)$/ });
  expect(await surprises(everyVariant({ keys: [jwk] }), send, allowed)).toEqual([]);
});

test.each([
  [503, 'ok'],
  [404, 'invalid_client'],
])('after a %i from a jwks_uri, its cached key gives %s', async (status, expected) => {
  const [key, stranger] = ['ES256', 'ES256'].map(carelessKey);
  let answer = { body: jsonText({ keys: [key.jwk] }) };
  const issuer = issuerWith(() => answer);
  const send = ({ sign }) =>
    check(issuer, { jwksUri: 'keys' }, sign(partsFor('ES256'))).catch(({ code }) => code);
  expect(await send(key)).toBe('ok');
  answer = { status, body: '' };
  await send(stranger);
  expect(await send(key)).toBe(expected);
});
