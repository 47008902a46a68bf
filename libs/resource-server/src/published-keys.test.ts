import { carelessKey } from '@grantlog/input/json-types';
import { afterAll, afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { createResourceServer } from './index.ts';
import { bearer, DISCOVERY, mockIssuer, outcome } from './test-helpers/mock-issuer.ts';

const DOWN = 'temporarily_unavailable';
const mock = await mockIssuer();
const [first, second] = ['first', 'second'].map((kid) => {
  const { jwk, sign } = carelessKey('ES256');
  const header = { alg: 'ES256', typ: 'at+jwt', kid };
  return { jwk: { ...jwk, kid }, request: bearer(sign({ header, claims: mock.claims })) };
});

const pass = (seconds) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + seconds * 1000);
const publish = (...keys) => (mock.answers['/jwks'] = { keys: keys.map(({ jwk }) => jwk) });
const status = (code) => (response) => response.writeHead(code).end('{}');
const fetches = () => mock.asked.filter((path) => path === '/jwks').length;

function apiWith(options) {
  const { check } = createResourceServer({ ...mock.options, ...options });
  return async ({ request }) => outcome(await check(request));
}

/** An API that fetched the keys just over a minute ago. */
async function warmApi(options) {
  const api = apiWith(options);
  expect(await api(first)).toBe('ok');
  pass(61);
  return api;
}

beforeEach(() => {
  pass(0);
  mock.asked.length = 0;
  mock.answers[DISCOVERY] = mock.metadata;
  publish(first);
});
afterEach(() => jest.restoreAllMocks());
afterAll(mock.close);

test.each([
  ['a 503', status(503)],
  ['a 429', status(429)],
  ['a broken connection', (response) => response.destroy()],
  ["a proxy's page", (response) => response.end('<html>')],
])('the last keys outlast %s by an hour, and an unknown key is a 503', async (_, failure) => {
  const api = await warmApi();
  mock.answers['/jwks'] = mock.answers[DISCOVERY] = failure;
  expect([await api(first), await api(second)]).toEqual(['ok', DOWN]);
  pass(3598);
  expect(await api(first)).toBe('ok');
  pass(1);
  expect(await api(first)).toBe(DOWN);
  publish(first);
  expect([await api(first), await api(second)]).toEqual(['ok', 'invalid_token']);
});

test.each([
  [0, DOWN],
  [2, 'ok'],
])('with a keysGraceSeconds of %i, the next second is %s', async (keysGraceSeconds, expected) => {
  const api = await warmApi({ keysGraceSeconds });
  mock.answers['/jwks'] = status(503);
  expect(await api(first)).toBe(expected);
  pass(1);
  expect(await api(first)).toBe(DOWN);
});

test.each([-1, 86_401, Infinity, NaN, '60'])('a keysGraceSeconds of %p is refused', (value) => {
  expect(() => apiWith({ keysGraceSeconds: value })).toThrow(/keysGraceSeconds/);
});

test('in an outage no request waits for the issuer, and its return drops a revoked key', async () => {
  const api = await warmApi();
  mock.answers['/jwks'] = status(503);
  expect([await api(first), await api(first), fetches()]).toEqual(['ok', 'ok', 2]);

  const hanging = new Promise((resolve) => (mock.answers['/jwks'] = resolve));
  pass(2);
  expect(await api(first)).toBe('ok');
  const response = await hanging;
  pass(2);
  expect([await api(first), fetches()]).toEqual(['ok', 3]);

  response.end(JSON.stringify(publish(second)));
  expect([await api(second), await api(first)]).toEqual(['ok', 'invalid_token']);
});

test('an outage that nobody saw end does not excuse a revoked key', async () => {
  const api = await warmApi();
  mock.answers['/jwks'] = status(503);
  expect(await api(first)).toBe('ok');
  publish(second);
  pass(61);
  expect(await api(first)).toBe('invalid_token');
});

test.each([
  ['another key', { keys: [second.jwk] }],
  ['an empty set', { keys: [] }],
  ['a 404', status(404)],
])('%s drops a key at once, and a later outage does not bring it back', async (_, answer) => {
  const api = await warmApi();
  mock.answers['/jwks'] = answer;
  expect(await api(first)).toBe('invalid_token');
  mock.answers['/jwks'] = status(503);
  pass(2);
  expect(await api(first)).toBe(DOWN);
});

test('unknown keys cause one fetch a second', async () => {
  const api = await warmApi();
  await Promise.all([api(second), api(second)]);
  publish(first, second);
  expect([await api(second), fetches()]).toEqual(['invalid_token', 2]);
  pass(1);
  expect([await api(second), fetches()]).toEqual(['ok', 3]);
});

test('a discovery document with no usable URL is not kept', async () => {
  const api = apiWith();
  mock.answers[DISCOVERY] = { ...mock.metadata, jwks_uri: null };
  expect(await api(first)).toBe(DOWN);
  mock.answers[DISCOVERY] = mock.metadata;
  expect(await api(first)).toBe('ok');
});
