import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseClientSettings } from '../clients/settings.ts';
import { parseConfiguration, settingsOver } from '../configuration-file.ts';
import { parseTenantSettings } from './settings.ts';
import { domainNameOf, PASSWORD_ONLY } from './sign-in-policy.ts';

const LIMITS = { maxAccessTokenSeconds: 86_400, maxGrantSeconds: 31_536_000 };
const fresh = parseTenantSettings({}, { name: 'Acme' }, LIMITS);
const upgraded = { ...fresh, signIn: PASSWORD_ONLY };
const applied = (current, tenant) => parseConfiguration(current, { tenant }, LIMITS).tenant.signIn;

test('a new tenant offers reset, passkeys and a second factor, but no sign-up', () => {
  expect(fresh.signIn).toMatchObject({
    signUp: false,
    passwordReset: true,
    passkeys: true,
    secondFactor: 'optional',
  });
});

test('a file turns on only the ways in that it names', () => {
  expect(applied(upgraded, { name: 'Acme Ltd' })).toEqual(PASSWORD_ONLY);
  expect(applied(upgraded, { signIn: { signUp: true } })).toEqual({
    ...PASSWORD_ONLY,
    signUp: true,
  });
});

test("a file lifts a client's second factor only by saying so", () => {
  const entry = { name: 'Payroll', grantTypes: [] };
  const stored = parseClientSettings({}, { ...entry, requireSecondFactor: true }, LIMITS);
  function after(fields) {
    const clients = [{ id: 'payroll', ...entry, ...fields }];
    const [client] = parseConfiguration(fresh, { clients }, LIMITS).clients;
    return settingsOver(stored, client, LIMITS).requireSecondFactor;
  }
  expect([after({}), after({ requireSecondFactor: false })]).toEqual([true, false]);
});

test.each([
  '@example.com',
  '*.example.com',
  'https://example.com',
  'example.com/a',
  '10.0.0.1',
  '',
])('sign-up cannot be limited to "%s"', (domain) => {
  expect(() => applied(fresh, { signIn: { signUpDomains: [domain] } })).toThrow(
    'must be a domain name',
  );
});

test('a domain name has one spelling', () => {
  expect(domainNameOf('Bücher.Example')).toBe('xn--bcher-kva.example');
  const spelledOnce = (domain) => {
    const name = domainNameOf(domain.toUpperCase());
    expect(name).toBe(domainNameOf(domain));
    expect(name && domainNameOf(name)).toBe(name);
  };
  fc.assert(fc.property(fc.domain(), spelledOnce), { seed: 1 });
});
