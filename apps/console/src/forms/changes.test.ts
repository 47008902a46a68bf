import { expect, test } from '@jest/globals';
import { changedOf, placeOf } from './changes.ts';

test('only the edits that differ from what is saved are changes, and null is one', () => {
  const saved = { name: 'A', scopes: ['x'], seconds: 60, other: true };
  expect(changedOf(saved, { name: 'B', scopes: ['x'], seconds: null })).toEqual({
    name: 'B',
    seconds: null,
  });
});

test.each([
  ['name', 'name is required', { name: 'name', message: 'This is required.' }],
  ['name', 'the name is taken', { name: 'name', message: 'The name is taken.' }],
  ['scopes.1', 'scopes.1 is too long', { name: 'scopes', message: 'Entry 2 is too long.' }],
  [
    'scopes.0.name',
    'scopes.0.name is empty',
    { name: 'scopes', message: 'Entry 1: name is empty.' },
  ],
  ['signIn.scopes', 'signIn.scopes is empty', { name: 'scopes', message: 'This is empty.' }],
  ['jwks', 'jwks is needed', undefined],
  [undefined, 'Too many requests', undefined],
])('a failure of %s that says "%s" finds its place', (field, message, place) => {
  expect(placeOf({ code: 'BAD_USER_INPUT', field, message }, ['name', 'scopes'])).toEqual(place);
});
