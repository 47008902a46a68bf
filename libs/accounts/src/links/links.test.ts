import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { appUrlOf } from './app-url.ts';
import { isAtAllowedDomain, isPlainMailbox } from './mailbox.ts';

test.each(['sam@example.com', "o'neil+tag@Mail.Example.com", 'sam@bücher.example'])(
  '%s is a plain mailbox',
  (email) => expect(isPlainMailbox(email)).toBe(true),
);

test.each([
  ...['sam', 'sam@example', 'a@b@example.com', '"a@evil.example"@example.com', 'a,b@example.com'],
  ...['a%evil.example@example.com', 'evil.example!a@example.com', 'a..b@example.com'],
  ...['ｓam@example.com', 'sam@ｅxample.com', 'sam@exam\u00adple.com', 'sam@example。com'],
  ...['sam@example.com\n', 'sam@example.com.', 'sam@[127.0.0.1]', `${'a'.repeat(65)}@example.com`],
])('%j is not a plain mailbox', (email) => expect(isPlainMailbox(email)).toBe(false));

test('an allowed e-mail address has one @, and ends in exactly an allowed domain', () => {
  const pieces = fc.constantFrom(
    'a',
    '@',
    '.',
    'corp.example',
    '@corp.example',
    '"',
    '%',
    ' ',
    'K',
  );
  const texts = fc.array(pieces, { maxLength: 6 }).map((parts) => parts.join(''));
  const property = fc.property(texts, (email) => {
    const isAllowed = isAtAllowedDomain({ signUpDomains: ['corp.example'] }, email);
    return !isAllowed || /^[\w.]+@corp\.example$/.test(email);
  });
  fc.assert(property, { seed: 20, numRuns: 2000 });
  expect(isAtAllowedDomain({ signUpDomains: ['corp.example'] }, 'a@Corp.Example')).toBe(true);
});

test("the way back to an app is a site of the tenant's own client", () => {
  const redirectUris = ['com.example.app:/cb', 'https://one.example/cb', 'https://two.example/cb'];
  const client = { source: 'tenant', disabled: false, redirectUris };
  expect(appUrlOf(client, 'https://two.example/cb')).toBe('https://two.example/');
  expect(appUrlOf(client, 'https://two.example.evil.example/')).toBe('https://one.example/');
  expect(appUrlOf({ ...client, source: 'registration' })).toBeUndefined();
  expect(appUrlOf({ ...client, disabled: true })).toBeUndefined();
});
