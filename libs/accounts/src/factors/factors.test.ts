import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { URI } from 'otpauth';
import { newRecoveryCodes, newTotpSecret, parseFactorCode, recoveryCodeHash } from './index.ts';
import { removalObstacle, totpStepOf, totpUrl, WRONG_CODE_WAITS_SECONDS } from './index.ts';

const SEEDED = { seed: 1, numRuns: 200 };
const RFC_SECRET = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
const anyText = fc.string({ unit: 'binary', maxLength: 200, size: 'max' });

test.each([
  [1_111_111_109, '081804'],
  [1_234_567_890, '005924'],
  [20_000_000_000, '353130'],
])("RFC 6238's code at %d holds for one step either way", (seconds, code) => {
  const step = Math.floor(seconds / 30);
  const found = [-60, -30, 0, 30, 60].map((off) =>
    totpStepOf(RFC_SECRET, code, (seconds + off) * 1000),
  );
  expect(found).toEqual([undefined, step, step, step, undefined]);
});

test.each(['123456', '123 456', ' 123-456\n', '１２３　４５６', '\u200e123456'])(
  '%j is an app code',
  (typed) => expect(parseFactorCode(typed)).toEqual({ kind: 'totp', value: '123456' }),
);

test.each(['', '12345', '1234567', '12345a', '١٢٣٤٥٦', 'u'.repeat(24), `123456${' '.repeat(99)}`])(
  '%j is no code',
  (typed) => expect(parseFactorCode(typed)).toBeUndefined(),
);

test('a recovery code is the same however it is typed, and only for its user', () => {
  const codes = newRecoveryCodes();
  expect(new Set(codes).size).toBe(10);
  const separator = fc.constantFrom('', ' ', '-', '–', ' - ');
  fc.assert(
    fc.property(fc.constantFrom(...codes), separator, fc.boolean(), (code, between, misread) => {
      const spelt = misread ? code.toUpperCase().replaceAll('0', 'O').replaceAll('1', 'l') : code;
      const { kind, value } = parseFactorCode(spelt.replaceAll('-', between));
      expect(kind).toBe('recovery_code');
      expect(recoveryCodeHash('t', 'u', value)).toBe(recoveryCodeHash('t', 'u', code));
      expect(recoveryCodeHash('t', 'v', value)).not.toBe(recoveryCodeHash('t', 'u', code));
    }),
    SEEDED,
  );
});

test('no name can change what an otpauth URL sets up, or make it too long to scan', () => {
  const secret = newTotpSecret();
  const name = fc.oneof(anyText, fc.constantFrom('a:b', '&secret=AAAA', '?digits=8#', '\ud800'));
  fc.assert(
    fc.property(name, name, (issuer, account) => {
      const url = totpUrl(secret, { issuer: `A${issuer}`, account: `a${account}` });
      expect(URI.parse(url)).toMatchObject({ algorithm: 'SHA1', digits: 6, period: 30 });
      expect(new URL(url).searchParams.getAll('secret')).toEqual([secret]);
      expect(url.length).toBeLessThan(700);
    }),
    SEEDED,
  );
});

test('someone who never stops gets under 400 guesses in a year', () => {
  let guesses = 0;
  for (let seconds = 0; seconds < 365 * 86_400; guesses += 1) {
    seconds += WRONG_CODE_WAITS_SECONDS[guesses] ?? WRONG_CODE_WAITS_SECONDS.at(-1);
  }
  expect(guesses).toBeLessThan(400);
});

const app = { kind: 'totp' };
const passkey = { kind: 'passkey', rpId: 'id.example.com' };
const stale = { kind: 'passkey', rpId: 'old.example.com' };

test.each([
  ['the only factor', 'optional', true, app, [], undefined],
  ['the only factor', 'required', true, app, [], 'required'],
  ['one of two', 'required', true, app, [passkey], undefined],
  ['the only one that works', 'required', true, app, [stale], 'required'],
  ['a passkey of another host', 'required', true, stale, [app], undefined],
  ['the only passkey, with no password', 'off', false, passkey, [app, stale], 'lastWayIn'],
  ['one of two passkeys, with no password', 'off', false, passkey, [passkey], undefined],
])('removing %s under %s', (_, secondFactor, hasPassword, factor, others, obstacle) => {
  const removal = { secondFactor, hasPassword, factor, others, passkeyHost: passkey.rpId };
  expect(removalObstacle(removal)).toBe(obstacle);
});
