import { PASSWORD_ONLY } from '@grantlog/tenancy';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { needsFactors, nextStep, NO_FACTORS, passkeyHostOf, proofsOf } from './index.ts';
import { RECENT_SIGN_IN } from './index.ts';

const NOW = 100_000;
const HOST = 'id.example.com';
const SEEDED = { seed: 17, numRuns: 2000 };

const proof = (method, age = 0, more = {}) => ({ method, at: NOW - age, ...more });
const passkey = (userVerified, age = 0) => proof('passkey', age, { userVerified });
const [password, totp] = [proof('password'), proof('totp')];

const OFF = { secondFactor: 'off', passkeys: false };
const REQUIRED = { secondFactor: 'required' };
const TOTP = { totp: true, recoveryCodes: 3 };
const KEY = { passkeyHosts: [HOST] };
const FOREIGN_KEY = { passkeyHosts: ['old.example.com'] };
const wants = (...acrValues) => ({ acrValues });
const insists = (...acrValues) => ({ acrValues, essential: true });

const situation = ({ policy, factors, means, user, ...rest }) => ({
  policy: {
    ...PASSWORD_ONLY,
    ...{ secondFactor: 'optional', passkeys: true, rememberBrowserSeconds: 60 },
    ...policy,
  },
  factors: { ...NO_FACTORS, ...factors },
  means: { mail: true, passkeyHost: HOST, ...means },
  user: { id: 'sam', email: 'sam@example.com', emailVerified: false, ...user },
  ...{ demand: {}, remembered: false, proofs: [password], now: NOW },
  ...rest,
});

function stepOf(given) {
  const { kind, methods = [], reason = [], signIn } = nextStep(situation(given));
  return [kind, methods, reason, signIn?.acr ?? []].flat().join(' ');
}

describe("the tenant's policy", () => {
  const verified = { requireVerifiedEmail: true };
  test.each([
    [{ proofs: [] }, 'identify'],
    [{ proofs: [totp, passkey(false)] }, 'identify'],
    [{ proofs: [proof('telepathy')] }, 'identify'],
    [{}, 'done basic'],
    [{ factors: { recoveryCodes: 3 } }, 'done basic'],
    [{ factors: { ...TOTP, ...KEY } }, 'second_factor totp passkey recovery_code'],
    [{ factors: TOTP, proofs: [password, proof('email')] }, 'second_factor totp recovery_code'],
    [{ factors: TOTP, proofs: [proof('email'), totp] }, 'done mfa'],
    [{ factors: TOTP, proofs: [passkey(true)] }, 'done phr'],
    [{ factors: KEY, proofs: [password, passkey(false)] }, 'done phr'],
    [{ factors: TOTP, policy: OFF }, 'done basic'],
    [{ factors: TOTP, remembered: true }, 'done basic'],
    [
      { factors: KEY, remembered: true, policy: { rememberBrowserSeconds: 0 } },
      'second_factor passkey',
    ],
    [{ factors: KEY, policy: { passkeys: false } }, 'done basic'],
    [{ factors: KEY, policy: { ...REQUIRED, passkeys: false } }, 'refuse no_usable_factor'],
    [{ factors: FOREIGN_KEY }, 'refuse no_usable_factor'],
    [{ factors: { ...FOREIGN_KEY, recoveryCodes: 1 } }, 'second_factor recovery_code'],
    [{ policy: REQUIRED }, 'enrol totp passkey'],
    [{ policy: REQUIRED, remembered: true, means: { passkeyHost: undefined } }, 'enrol totp'],
    [{ policy: REQUIRED, proofs: [proof('password', 600)] }, 'identify'],
    [{ policy: verified }, 'verify_email email'],
    [{ policy: verified, user: { emailVerified: true } }, 'done basic'],
    [{ policy: verified, user: { email: undefined } }, 'done basic'],
    [{ policy: verified, means: { mail: false } }, 'refuse no_mail_server'],
    [{ policy: verified, factors: KEY }, 'second_factor passkey'],
    [{ policy: { ...verified, ...REQUIRED } }, 'verify_email email'],
  ])('for %j is %s', (given, step) => expect(stepOf(given)).toBe(step));
});

describe("a request's demand", () => {
  const old = proof('password', 3600);
  const onlyKim = { acceptsUser: (id) => id === 'kim' };
  test.each([
    [{ demand: { secondFactor: true }, policy: OFF }, 'enrol totp'],
    [{ demand: { secondFactor: true }, factors: KEY, remembered: true }, 'second_factor passkey'],
    [
      { demand: wants('mfa'), factors: KEY, remembered: true, proofs: [old] },
      'second_factor passkey',
    ],
    [{ demand: wants('mfa') }, 'enrol totp passkey'],
    [{ demand: wants('mfa'), proofs: [old] }, 'identify'],
    [{ demand: wants('mfa'), policy: OFF, factors: TOTP }, 'done basic'],
    [{ demand: wants('mfa'), proofs: [passkey(true)] }, 'done phr'],
    [{ demand: wants('mfa', 'basic') }, 'done basic'],
    [{ demand: wants('mfa', 'basic'), factors: KEY, remembered: true }, 'second_factor passkey'],
    [
      { demand: { ...wants('mfa', 'basic'), silent: true }, factors: KEY, remembered: true },
      'done basic',
    ],
    [{ demand: wants('phr', 'mfa'), factors: TOTP, proofs: [password, totp] }, 'done mfa'],
    [{ demand: wants('phr'), factors: { ...TOTP, ...KEY } }, 'second_factor passkey'],
    [{ demand: wants('phr'), factors: { totp: true } }, 'second_factor totp'],
    [
      { demand: wants('phr'), factors: { totp: true }, proofs: [password, proof('totp', 600)] },
      'second_factor totp',
    ],
    [{ demand: wants('phr'), factors: TOTP, proofs: [password, totp] }, 'enrol passkey'],
    [{ demand: wants('phr'), means: { passkeyHost: undefined } }, 'done basic'],
    [{ demand: insists('phr'), means: { passkeyHost: undefined } }, 'refuse unmet_acr'],
    [{ demand: insists('mfa'), policy: OFF, proofs: [] }, 'refuse unmet_acr'],
    [{ demand: insists('mfa'), factors: FOREIGN_KEY }, 'refuse unmet_acr'],
    [{ demand: insists('mfa'), proofs: [passkey(true)] }, 'done mfa'],
    [{ demand: { maxAge: 60 }, factors: KEY, proofs: [old, passkey(false)] }, 'identify'],
    [
      { demand: { maxAge: 60 }, factors: KEY, proofs: [password, passkey(true, 60)] },
      'second_factor passkey',
    ],
    [{ demand: { maxAge: 0 }, proofs: [proof('password', -5)] }, 'identify'],
    [{ demand: { maxAge: 0 }, proofs: [{ ...old, inThisFlow: true }] }, 'done basic'],
    [{ demand: RECENT_SIGN_IN }, 'done basic'],
    [{ demand: RECENT_SIGN_IN, proofs: [old] }, 'identify'],
    [
      { demand: RECENT_SIGN_IN, policy: OFF, factors: { totp: true }, remembered: true },
      'second_factor totp',
    ],
    [{ demand: onlyKim }, 'identify'],
    [{ demand: onlyKim, proofs: [{ ...password, inThisFlow: true }] }, 'refuse other_user'],
  ])('for %j is %s', (given, step) => expect(stepOf(given)).toBe(step));
});

test.each([
  [[proof('password', 5)], 'pwd', 5],
  [[proof('password', 50), proof('email', 5)], 'pwd email', 5],
  [[proof('password', 50), totp], 'pwd otp mfa', 50],
  [[password, proof('recovery_code', 50)], 'pwd otp mfa', 50],
  [[proof('password', 50), passkey(false)], 'pwd hwk user mfa', 50],
  [[proof('password', 50), { ...passkey(true, 5), synced: true }], 'pwd swk user mfa', 5],
  [[password, totp, passkey(true, 50)], 'pwd otp hwk user mfa', 50],
])('the proofs %j are the methods %s, %i seconds old', (proofs, amr, age) => {
  const { signIn } = nextStep(situation({ proofs }));
  expect(signIn).toMatchObject({ amr: amr.split(' '), authTime: NOW - age });
});

test('a session has a password if it lists no proofs, and none that has expired', () => {
  expect(proofsOf({ authTime: NOW }, NOW)).toEqual([password]);
  expect(proofsOf({ proofs: [password, { ...totp, expiresAt: NOW }] }, NOW)).toEqual([password]);
});

test.each([
  ['https://id.example.com:8443/t/a', 'id.example.com'],
  ['http://localhost:4000/t/a', 'localhost'],
  ['http://acme.localhost', 'acme.localhost'],
  ['http://notlocalhost/t/a', undefined],
  ['https://127.0.0.1/t/a', undefined],
  ['https://[::1]/t/a', undefined],
])('passkeys at %s belong to %s', (url, host) => {
  expect(passkeyHostOf({ passkeys: true }, url)).toBe(host);
  expect(passkeyHostOf({ passkeys: false }, url)).toBeUndefined();
});

describe('in any situation', () => {
  const LEVELS = ['basic', 'mfa', 'phr'];
  const flag = fc.boolean();
  const anyProof = fc.record({
    method: fc.constantFrom('password', 'email', 'passkey', 'totp', 'recovery_code', 'other'),
    at: fc.constantFrom(NOW + 5, NOW, NOW - 100, NOW - 5000),
    userVerified: flag,
    inThisFlow: flag,
  });
  const anySituation = fc
    .record({
      policy: fc.record({
        secondFactor: fc.constantFrom('off', 'optional', 'required'),
        passkeys: flag,
        requireVerifiedEmail: flag,
      }),
      demand: fc
        .record({
          ...{ secondFactor: flag, ownFactor: flag, essential: flag, silent: flag },
          acrValues: fc.shuffledSubarray(LEVELS),
          maxAge: fc.constantFrom(undefined, 0, 60, 1000),
        })
        .map((it) => ({ ...it, essential: it.essential && it.acrValues.length > 0 })),
      means: fc.record({ mail: flag, passkeyHost: fc.constantFrom(HOST, undefined) }),
      user: fc.record({ emailVerified: flag }),
      factors: fc.record({
        totp: flag,
        passkeyHosts: fc.subarray([HOST, 'old.example.com']),
        recoveryCodes: fc.nat(1),
      }),
      remembered: flag,
      proofs: fc.array(anyProof, { maxLength: 4 }),
    })
    .map(situation);
  const always = (check) => fc.assert(fc.property(anySituation, check), SEEDED);

  const hasFactor = ({ totp, passkeyHosts }) => totp || passkeyHosts.length > 0;
  const young = (proofs, seconds = Infinity) =>
    proofs.filter(({ at, inThisFlow }) => inThisFlow || (seconds > 0 && NOW - at < seconds));

  /** An index into LEVELS, or -1. Written apart from the rule that it checks. */
  function strengthOf(proofs) {
    const has = (...methods) => proofs.some(({ method }) => methods.includes(method));
    if (proofs.some((it) => it.method === 'passkey' && it.userVerified)) return 2;
    if (!has('password', 'email')) return -1;
    return has('passkey') ? 2 : Number(has('totp', 'recovery_code'));
  }

  test('done is never below the policy or the demand, and never overstates', () => {
    let done = 0;
    always((given) => {
      const { signIn } = nextStep(given);
      if (!signIn) return;
      done += 1;
      const { policy, demand, factors, remembered, user } = given;
      const counted = young(given.proofs, demand.maxAge);
      const enrolled = factors.totp || (policy.passkeys && factors.passkeyHosts.length > 0);
      const byPolicy = { off: false, optional: enrolled, required: true }[policy.secondFactor];
      const needsTwo =
        demand.secondFactor ||
        (demand.ownFactor && hasFactor(factors)) ||
        (byPolicy && !(remembered && hasFactor(factors)));
      expect(strengthOf(counted)).toBeGreaterThanOrEqual(needsTwo ? 1 : 0);
      expect(user.emailVerified || !policy.requireVerifiedEmail).toBe(true);
      expect(demand.essential ? demand.acrValues : LEVELS).toContain(signIn.acr);
      const sinceThen = counted.filter(({ at }) => at >= signIn.authTime);
      expect(strengthOf(sinceThen)).toBeGreaterThanOrEqual(LEVELS.indexOf(signIn.acr));
      expect(signIn.amr.includes('mfa')).toBe(strengthOf(counted) > 0);
    });
    expect(done).toBeGreaterThan(200);
  });

  test('only a recent sign-in enrols, and with a factor if the user has one', () => {
    always((given) => {
      if (nextStep(given).kind !== 'enrol') return;
      const least = hasFactor(given.factors) ? 1 : 0;
      expect(strengthOf(young(given.proofs, 600))).toBeGreaterThanOrEqual(least);
    });
  });

  test('factors that are not loaded would have changed nothing', () => {
    always((any) => {
      const given = { ...any, demand: { ...any.demand, secondFactor: false, ownFactor: false } };
      if (needsFactors(given.policy, given.demand)) return;
      expect(nextStep({ ...given, factors: NO_FACTORS })).toEqual(nextStep(given));
    });
  });

  test('taking the steps comes to an end, and none is asked twice', () => {
    always((given) => {
      const taken = [];
      let step = nextStep(given);
      while (step.kind !== 'done' && step.kind !== 'refuse') {
        const method = step.methods ? step.methods.at(-1) : 'password';
        expect(method).toBeDefined();
        expect(taken).not.toContain(method);
        taken.push(method);
        const proofs = [...given.proofs, proof(method, 0, { inThisFlow: true })];
        const user = {
          ...given.user,
          emailVerified: given.user.emailVerified || method === 'email',
        };
        const added = step.kind === 'enrol' && (method === 'totp' ? { totp: true } : KEY);
        given = { ...given, proofs, user, factors: { ...given.factors, ...added } };
        step = nextStep(given);
      }
    });
  });
});
