import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { importJWK, jwtVerify } from 'jose';
import * as keys from './index.ts';

describe('signing', () => {
  test.each(keys.KEY_ALGORITHMS)('jose verifies what is signed with %s', async (algorithm) => {
    const { id, publicJwk, privatePem } = await keys.generateSigningKey(algorithm);
    const privateKey = keys.lazyPrivateKey(() => Buffer.from(privatePem));
    const jwt = await keys.signJwt({ id, algorithm, privateKey }, 'at+jwt', { sub: 'café' });
    expect(await jwtVerify(jwt, await importJWK(publicJwk))).toMatchObject({
      payload: { sub: 'café' },
      protectedHeader: { alg: algorithm, typ: 'at+jwt', kid: id },
    });
    expect(publicJwk).not.toHaveProperty('d');
  });

  // One signature in 128 has an R or an S that is a byte short.
  test('jose verifies ES256 signatures whose numbers start with zeros', async () => {
    const { id, publicJwk, privatePem } = await keys.generateSigningKey('ES256');
    const privateKey = keys.lazyPrivateKey(() => Buffer.from(privatePem));
    const publicKey = await importJWK(publicJwk);
    for (const place of [0, 32]) {
      let jwt;
      do jwt = await keys.signJwt({ id, algorithm: 'ES256', privateKey }, 'at+jwt', { place });
      while (Buffer.from(jwt.split('.')[2], 'base64url')[place] !== 0);
      expect((await jwtVerify(jwt, publicKey)).payload).toEqual({ place });
    }
  });

  test('jose verifies what is signed with HS256, which names no key', async () => {
    const secret = new TextEncoder().encode(keys.randomSecret('signingSecret'));
    const jwt = await keys.signJwt({ algorithm: 'HS256', secret }, 'JWT', {});
    expect((await jwtVerify(jwt, secret)).protectedHeader).toEqual({ alg: 'HS256', typ: 'JWT' });
  });
});

describe('encrypting', () => {
  const cipher = keys.createCipher('new key', ['old key']);

  test('a value opens in its own place alone, and not after any edit', () => {
    const character = fc.string({ maxLength: 1 });
    fc.assert(
      fc.property(fc.uint8Array(), fc.nat(), character, (bytes, place, other) => {
        const encrypted = cipher.encrypt('here', bytes);
        expect([...cipher.decrypt('here', encrypted)]).toEqual([...bytes]);
        expect(() => cipher.decrypt('there', encrypted)).toThrow(keys.DecryptionError);
        const at = place % (encrypted.length + 1);
        const edited = encrypted.slice(0, at) + other + encrypted.slice(at + 1);
        if (edited !== encrypted)
          expect(() => cipher.decrypt('here', edited)).toThrow(keys.DecryptionError);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('the previous key still opens, but no longer encrypts', () => {
    const old = keys.createCipher('old key');
    expect(cipher.decrypt('here', old.encrypt('here', 'text')).toString()).toBe('text');
    expect(() => old.decrypt('here', cipher.encrypt('here', 'text'))).toThrow('another key');
  });
});

describe('secrets', () => {
  test('random values are distinct and safe in a URL, a Basic header and a command', () => {
    const ids = Array.from({ length: 2000 }, keys.randomId);
    expect(new Set(ids).size).toBe(2000);
    expect(ids.filter((id) => !/^\w[\w-]{15}$/.test(id))).toEqual([]);
    expect(keys.randomSecret('apiKey')).toMatch(/^glak_[\w-]{43}$/);
  });
});
