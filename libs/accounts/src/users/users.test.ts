import { InputError } from '@grantlog/input';
import { failure, unstorableCase } from '@grantlog/input/test-helpers';
import { describe, expect, test } from '@jest/globals';
import * as rules from '../index.ts';

const ada = { email: 'ada@example.com', password: 'long enough' };

describe('users', () => {
  test.each([
    ['claims.sub', { claims: { sub: 'other' } }],
    ['claims.email_verified', { claims: { email_verified: true } }],
    ['claims', { claims: JSON.parse('{"a":{"__proto__":1}}') }],
    ['claims', { claims: { 'a\0': 1 } }],
    ['claims', { claims: { a: 2 ** 60 } }],
    ['claims', { claims: [] }],
    ['email', { email: 'ada' }],
    ['username', { username: '\ufdfa'.repeat(100) }],
    ['password', { password: 'short' }],
    ['password', { password: null }],
    ['passwordHash', { password: null, passwordHash: 'md5:abc' }],
    ['id', { id: 'a\tb' }],
  ])('a mistake in %s is named (%#)', (field, input) => {
    expect(failure(() => rules.parseNewUser({ ...ada, ...input })).field).toBe(field);
  });

  test('a new e-mail address is not verified unless the change says so', () => {
    const before = rules.parseProfile({}, { email: ada.email, emailVerified: true });
    const verified = (patch) => rules.parseProfile(before, patch).emailVerified;
    expect(verified({ email: 'Ada@example.com' })).toBe(true);
    expect(verified({ email: 'new@example.com' })).toBe(false);
    expect(verified({ email: 'new@example.com', emailVerified: true })).toBe(true);
  });
});

test('any value in any field of a user is either refused by name or can be stored', () => {
  const valid = { ...ada, claims: {}, username: null };
  expect(unstorableCase(valid, rules.parseNewUser, InputError)).toBeNull();
});
