import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decodeJwt } from './jwt.ts';

const RUNS = { seed: 1, numRuns: 200 };

test('a JWT is decoded with text of any script, and nothing else is', () => {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (name) => {
      const jwt = `${part({ alg: 'ES256' })}.${part({ name })}.c2ln`;
      expect(decodeJwt(jwt)).toEqual({ header: { alg: 'ES256' }, claims: { name } });
    }),
    RUNS,
  );
  for (const text of [
    '',
    'opaque',
    'a.b.c',
    `${part(1)}.${part(null)}.`,
    `${part({})}.${part({})}`,
  ]) {
    expect(decodeJwt(text)).toBeUndefined();
  }
});
