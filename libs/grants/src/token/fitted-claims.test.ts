import { generateSigningKey, lazyPrivateKey, signJwt } from '@grantlog/keys';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { fitClaims, payloadRoom } from './fitted-claims.ts';

const ISSUER = 'https://id.example/t/acme';
const own = { iss: ISSUER, sub: 'user' };

test.each(['ES256', 'RS256', 'EdDSA', 'HS256'])(
  'a full %s token is just under its limit',
  async (algorithm) => {
    const key =
      algorithm === 'HS256' ? { secret: Buffer.alloc(32) } : await generateSigningKey(algorithm);
    const signer = {
      ...key,
      algorithm,
      privateKey: lazyPrivateKey(() => Buffer.from(key.privatePem)),
    };
    const fill = 'x'.repeat(payloadRoom(signer, 8192) - '{"fill":""}'.length);
    const { length } = await signJwt(signer, 'at+jwt', { fill });
    expect(length).toBeLessThan(8192);
    expect(length).toBeGreaterThan(8100);
  },
);

test('claims always fit, each whole or not at all, and a missing list is named', () => {
  const text = fc.tuple(fc.string({ unit: 'grapheme', maxLength: 3 }), fc.nat(300));
  const value = text.map(([part, times]) => part.repeat(times));
  const name = fc.oneof(fc.constantFrom('groups', 'roles', 'name', 'iss'), value);
  const claims = fc.dictionary(name, fc.oneof(value, fc.array(value, { maxLength: 4 })));
  const property = fc.property(claims, fc.integer({ min: 700, max: 6000 }), (given, room) => {
    const { payload, leftOut } = fitClaims(ISSUER, own, given, room);
    expect(Buffer.byteLength(JSON.stringify(payload))).toBeLessThanOrEqual(room);
    expect(payload).toMatchObject(own);
    for (const [key, held] of Object.entries(given).filter(([key]) => key !== 'iss')) {
      expect(payload[key]).toEqual(leftOut.includes(key) ? undefined : held);
    }
    for (const list of leftOut.filter((key) => key === 'groups' || key === 'roles')) {
      expect(payload._claim_sources[payload._claim_names[list]].endpoint).toBe(
        `${ISSUER}/userinfo`,
      );
    }
  });
  fc.assert(property, { seed: 562, numRuns: 200 });
});

test('a crowd of tiny claims does not push out the well-known ones', () => {
  const crowd = Object.fromEntries(Array.from({ length: 900 }, (_, index) => [`c${index}`, 1]));
  const known = { email: 'sam@example.com', groups: ['finance', 'support'] };
  const { payload, leftOut } = fitClaims(ISSUER, own, { ...crowd, ...known }, 5000);
  expect(payload).toMatchObject(known);
  expect(leftOut).toEqual(expect.arrayContaining(Object.keys(payload._claim_names)));
  expect(JSON.stringify(payload).length).toBeLessThanOrEqual(5000);
});
