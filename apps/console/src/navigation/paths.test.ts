import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { forRouter, idIn, isWebUrl, pathTo } from './paths.ts';

test('any id comes back from its path, through a browser and the router', () => {
  const piece = fc.constantFrom('.', '~', '%', '%25', '%2F', '/', '?', '#', '\\', '+', 'é', 'a');
  const id = fc.oneof(
    fc.string({ unit: piece, minLength: 1, maxLength: 4 }),
    fc.string({ minLength: 1 }),
  );
  fc.assert(
    fc.property(id, (text) => {
      const { pathname } = new URL(pathTo('clients', text), 'https://example.com');
      expect(decodeURI(forRouter(pathname)).split('/').map(idIn)).toEqual(['', 'clients', text]);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a segment that is not well escaped is taken as it is', () => {
  expect(idIn('100%')).toBe('100%');
});

test.each([
  ['https://example.com/a', true],
  ['HTTP://localhost:3000', true],
  ['javascript:alert(1)//https://', false],
  [' javascript:alert(1)', false],
  ['data:text/html,hello', false],
  ['//example.com', false],
  ['com.example.app:/callback', false],
  ['https://', false],
])('%s may become a link: %s', (text, expected) => {
  expect(isWebUrl(text)).toBe(expected);
});
