import { afterAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import Fastify from 'fastify';
import { grantlog } from './fastify.ts';
import { createResourceServer } from './index.ts';
import { bearer, DISCOVERY, mockIssuer, outcome } from './test-helpers/mock-issuer.ts';

const STEP_UP = 'insufficient_user_authentication';
const mock = await mockIssuer();
mock.answers[DISCOVERY] = mock.metadata;
afterAll(mock.close);

const options = { ...mock.options, introspection: { clientId: 'api', clientSecret: 'secret' } };
const ago = (seconds) => Math.floor(Date.now() / 1000) - seconds;

function check(claims, always, signIn, scopes = []) {
  mock.answers['/ask'] = { ...mock.claims, active: true, token_type: 'Bearer', ...claims };
  return createResourceServer({ ...options, signIn: always }).check(bearer('t'), scopes, signIn);
}

test("a token passes just if it meets both the API's requirement and the call's", async () => {
  const MEETS = { basic: ['basic', 'mfa', 'phr'], mfa: ['mfa', 'phr'], phr: ['phr'] };
  const acr = fc.constantFrom(undefined, 'basic', 'mfa', 'phr');
  const need = fc.record({ acr, maxAgeSeconds: fc.constantFrom(undefined, 1000, 3000) });
  const ages = fc.constantFrom(undefined, 0, 1001, 3001);
  const property = fc.asyncProperty(acr, ages, need, need, async (level, age, ...needs) => {
    const meets = ({ acr, maxAgeSeconds }) =>
      (!acr || MEETS[acr].includes(level)) && (!maxAgeSeconds || age <= maxAgeSeconds);
    const claims = { ...(level && { acr: level }), ...(age >= 0 && { auth_time: ago(age) }) };
    expect(outcome(await check(claims, ...needs))).toBe(needs.every(meets) ? 'ok' : STEP_UP);
  });
  await fc.assert(property, { seed: 9470, numRuns: 80 });
});

test.each([{ acr: ['mfa'] }, { acr: 'MFA' }, { auth_time: `${ago(0)}` }, { auth_time: null }])(
  'the claim %j meets nothing',
  async (claim) => {
    const claims = { acr: 'mfa', auth_time: ago(0), ...claim };
    expect(outcome(await check(claims, { acr: 'mfa', maxAgeSeconds: 900 }))).toBe(STEP_UP);
  },
);

test('the challenge names all that a new token needs', async () => {
  const claims = { acr: 'basic', auth_time: ago(0) };
  const { status, headers } = await check(claims, { maxAgeSeconds: 900 }, { acr: 'mfa' }, ['pay']);
  expect(status).toBe(401);
  expect(headers['www-authenticate']).toContain(
    `Bearer error="${STEP_UP}", error_description="The user must sign in at a higher level", ` +
      'acr_values="mfa phr", max_age="900", scope="pay"',
  );
});

test.each([
  [null],
  [['mfa']],
  [{ acr: 'gold' }],
  [{ acr: '' }],
  [{ maxAge: 300 }],
  ...[0, -1, 1.5, NaN, Infinity, '300', null].map((maxAgeSeconds) => [{ maxAgeSeconds }]),
])('the requirement %j is refused where it is given', async (signIn) => {
  expect(() => createResourceServer({ ...options, signIn })).toThrow(TypeError);
  await expect(check({}, {}, signIn)).rejects.toThrow(TypeError);
  const app = Fastify();
  await app.register(grantlog, options);
  expect(() => app.requireToken(signIn)).toThrow(TypeError);
});
