import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { isDomainRemoved, parseDomainName, recordNameOf } from './domains.ts';

test.each([
  [' ID.Example.com ', 'id.example.com'],
  ['bücher.example', 'xn--bcher-kva.example'],
])('%s is claimed as %s', (text, name) => {
  expect(parseDomainName(text)).toBe(name);
});

const LONG = `${'a'.repeat(60)}.`.repeat(4) + 'example';

test.each([
  '',
  'localhost',
  '10.0.0.1',
  '*.example.com',
  'https://example.com',
  'a.example:8443',
  LONG,
])('"%s" is refused by the name of its field', (text) => {
  expect(() => parseDomainName(text, 'domain')).toThrow(/^domain must/);
});

test('a name that is taken stays the same when parsed again, and has room for its record', () => {
  const check = fc.property(fc.oneof(fc.domain({ size: 'large' }), fc.string()), (text) => {
    let name;
    try {
      name = parseDomainName(text);
    } catch (error) {
      return error.name === 'InputError';
    }
    return parseDomainName(name) === name && recordNameOf(name).length <= 253;
  });
  fc.assert(check, { seed: 18 });
});

test('what was issued under a domain is not brought back by verifying it again', () => {
  const tenant = { domains: [{ name: 'id.example.com', epoch: 9 }] };
  expect(isDomainRemoved(tenant, undefined)).toBe(false);
  expect(isDomainRemoved(tenant, { name: 'id.example.com', epoch: 9 })).toBe(false);
  expect(isDomainRemoved(tenant, { name: 'id.example.com', epoch: 4 })).toBe(true);
  expect(isDomainRemoved(tenant, { name: 'other.example.com', epoch: 9 })).toBe(true);
});
