import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { tokenIn } from './pasted.ts';

const RUNS = { seed: 1, numRuns: 200 };

test('a token is found in whatever it was copied with', () => {
  const wrappings = ['%', ' %\n', '"%",', "'Authorization: Bearer %' \\", 'bearer "%"', 'DPoP %'];
  const tokens = fc.stringMatching(/^[\w.-]{8,80}$/);
  fc.assert(
    fc.property(tokens, fc.constantFrom(...wrappings), fc.nat(80), (token, wrapping, at) => {
      const broken = `${token.slice(0, at)}\r\n  ${token.slice(at)}`;
      expect(tokenIn(wrapping.replace('%', broken))).toBe(token);
    }),
    RUNS,
  );
});
