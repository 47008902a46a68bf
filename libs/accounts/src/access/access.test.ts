import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { nameKey, parseConfiguredAccess, parseGroup, parseRole } from './index.ts';
import { permits, scopesTakenAway } from './index.ts';

const SEEDED = { seed: 11, numRuns: 500 };
const [ONE, OTHER] = ['https://one.example.com', 'https://other.example.com'];
const many = (count, make) => Array.from({ length: count }, (_, index) => make(`n${index}`));

describe('names', () => {
  test.each([
    ['Admins', 'ADMINS'],
    ['Caf\u00e9', 'Cafe\u0301'],
    ['Straße', 'STRASSE'],
    ['ΟΔΟΣ', 'οδοσ'],
    ['Ｓａｌｅｓ', 'sales'],
    ['Sales team', 'Sales\u00a0 team'],
    ['Admins', 'Ad\u200bmins'],
  ])('%s and %s are one name', (one, other) => expect(nameKey(one)).toBe(nameKey(other)));

  test.each([
    ['cafe', 'café'],
    ['a b', 'ab'],
    ['/eu/sales', '/us/sales'],
  ])('%s and %s are two', (one, other) => expect(nameKey(one)).not.toBe(nameKey(other)));

  test('a key is its own key, and that of every normal form of its name', () => {
    const property = fc.property(fc.string({ unit: 'grapheme' }), (name) => {
      const spellings = [nameKey(name), name.normalize('NFD'), name.normalize('NFKC'), ` ${name} `];
      for (const spelling of spellings) expect(nameKey(spelling)).toBe(nameKey(name));
    });
    fc.assert(property, SEEDED);
  });

  test.each([
    [' ', 'must not be empty'],
    ['\u200b', 'must have a visible character'],
    ['a\nb', 'must not hold control characters'],
    ['a\u202eb', 'must not hold control characters'],
    ['a'.repeat(201), 'must have at most 200 characters'],
    ['\ufdfa'.repeat(100), 'is too long'],
  ])('%j is refused', (name, problem) => {
    for (const parse of [parseRole, parseGroup])
      expect(() => parse({}, { name })).toThrow(`name ${problem}`);
  });
});

describe('permissions', () => {
  test.each([
    [undefined, ONE, true],
    [undefined, undefined, true],
    [ONE, ONE, true],
    [ONE, OTHER, false],
    [ONE, undefined, false],
  ])('one for %s, in a token for %s: %s', (resource, api, given) => {
    expect(permits([{ scope: 'admin', resource }], 'admin', api)).toBe(given);
    expect(permits([{ scope: 'admin', resource }], 'Admin', api)).toBe(false);
  });

  test('the scopes taken away are just those that some token would lose', () => {
    const apis = [undefined, ONE, OTHER];
    const list = fc.array(
      fc.record({ scope: fc.constantFrom('a', 'b'), resource: fc.constantFrom(...apis) }),
      { maxLength: 4 },
    );
    const property = fc.property(list, list, (before, after) => {
      const lost = (scope) =>
        apis.some((api) => permits(before, scope, api) && !permits(after, scope, api));
      expect(scopesTakenAway(before, after).sort()).toEqual(['a', 'b'].filter(lost));
    });
    fc.assert(property, SEEDED);
  });

  test('a repeat counts once, and a null resource is none', () => {
    const permissions = [
      { scope: 'a' },
      { scope: 'a', resource: null },
      { scope: 'a', resource: ONE },
    ];
    expect(parseRole({}, { name: 'R', permissions }).permissions).toEqual([
      permissions[0],
      permissions[2],
    ]);
  });
});

test.each([
  [{ roles: [{ name: 'R' }, { name: 'r' }] }, 'roles.1.name is listed twice'],
  [{ groups: [{ name: 'G' }, { name: 'Ｇ' }] }, 'groups.1.name is listed twice'],
  [{ roles: [{ name: 'R', permissions: ['read'] }] }, 'roles.0.permissions.0 must be an object'],
  [{ roles: [{ name: 'R', permissions: [{ scope: 'a b' }] }] }, 'roles.0.permissions.0.scope must'],
  [{ roles: [{ name: 'R', permissions: many(101, (scope) => ({ scope })) }] }, 'at most 100'],
  [{ groups: [{ name: 'G', roles: many(51, String) }] }, 'groups.0.roles must have at most 50'],
  [{ groups: [{ name: 'G', members: [] }] }, 'groups.0.members is not a known field'],
])('a mistake in a file is named: %#', (file, message) => {
  expect(() => parseConfiguredAccess(file)).toThrow(message);
});
