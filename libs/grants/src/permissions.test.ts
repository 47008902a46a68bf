import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { covers, mergePermissions, permissionsOf } from './permissions.ts';

const APIS = [
  { resource: 'calendar', epoch: 0, scopes: ['read', 'write'] },
  { resource: 'payroll', epoch: 0, scopes: ['read', 'pay'] },
  { resource: 'clock', epoch: 0, scopes: [] },
];

const request = fc.record({
  scope: fc.subarray(['openid', 'read', 'write', 'pay']),
  resources: fc.subarray(APIS.map(({ resource }) => resource)),
});

function pairsOf({ scope, resources }) {
  if (resources.length === 0) return scope;
  return [
    ...scope.filter((name) => name === 'openid'),
    ...APIS.filter(({ resource }) => resources.includes(resource)).flatMap((api) => [
      api.resource,
      ...scope.filter((name) => api.scopes.includes(name)).map((name) => `${api.resource} ${name}`),
    ]),
  ];
}

test('a request is covered just when each of its pairs was in some earlier request', () => {
  const earlier = fc.array(request, { minLength: 1, maxLength: 4 });
  const property = fc.property(earlier, request, (given, asked) => {
    const held = mergePermissions(...given.map((it) => permissionsOf(APIS, it)));
    const seen = given.flatMap(pairsOf);
    const expected = pairsOf(asked).every((pair) => seen.includes(pair));
    expect(covers(held, permissionsOf(APIS, asked))).toBe(expected);
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});
