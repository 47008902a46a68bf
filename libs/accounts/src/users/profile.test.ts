import { displayName } from '@grantlog/input';
import { expect, jest, test } from '@jest/globals';
import { loginKey } from '../index.ts';

test('the spellings of a login have one key, up to the longest', () => {
  expect(loginKey(' Ju\u0308rgen ')).toBe('j\u00fcrgen');
  expect(loginKey('\u1f82'.normalize('NFD').repeat(254))).toBe('\u1f82'.repeat(254));
});

test('a text too long to be a login or a name is not normalized', () => {
  const marks = `a${'\u0301'.repeat(8000)}${'\u0323'.repeat(8000)}`;
  const normalize = jest.spyOn(String.prototype, 'normalize');
  const results = [loginKey(marks), displayName.safeParse(marks).success];
  const calls = normalize.mock.calls.length;
  normalize.mockRestore();
  expect([...results, calls]).toEqual([marks, false, 0]);
});
