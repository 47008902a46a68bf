import { afterAll, beforeEach, describe, expect, jest, test } from '@jest/globals';
import * as argon2 from '@node-rs/argon2';
import * as bcrypt from '@node-rs/bcrypt';
import fc from 'fast-check';
import { hashSlotsOn } from './hash-turns.ts';
import { spellingsOf } from './password-spellings.ts';

const hashed = jest.fn();
const counting =
  (work) =>
  (...args) => (hashed(), work(...args));
jest.unstable_mockModule('@node-rs/argon2', () => ({
  hash: counting(argon2.hash),
  hashRaw: counting(argon2.hashRaw),
}));
const keys = await import('./index.ts');

const turn = { tenantId: 't' };
const verdict = (hash, password) => keys.verifyPassword(hash, password, turn);
const [COMPOSED, DECOMPOSED, MIXED] = [
  'gr\u00fcn-t\u00fcr',
  'gru\u0308n-tu\u0308r',
  'gr\u00fcn-tu\u0308r',
];

describe('spellings of a password', () => {
  test('a new hash is of the composed form, which a plain Argon2 check takes', async () => {
    const hash = await keys.hashPassword(DECOMPOSED, turn);
    expect(await argon2.verify(hash, COMPOSED)).toBe(true);
    for (const typed of [COMPOSED, DECOMPOSED, MIXED])
      expect(await verdict(hash, typed)).toBe('right');
    expect(await verdict(hash, 'grun-tur')).toBe('wrong');
  });

  test.each([
    [DECOMPOSED, [COMPOSED, DECOMPOSED, MIXED]],
    [MIXED, [MIXED]],
  ])('a hash of another form goes on working (%#)', async (set, typings) => {
    const hash = await argon2.hash(set);
    for (const typed of typings) expect(await verdict(hash, typed)).toBe('right');
  });

  test.each([
    ['ascii', 1],
    [COMPOSED, 2],
    [MIXED, 3],
  ])('the wrong password %s costs %i hashes, with a stored hash or none', async (typed, count) => {
    for (const hash of [await keys.hashPassword('another', turn), undefined, '', '!']) {
      hashed.mockClear();
      expect(await verdict(hash, typed)).toBe('wrong');
      expect(hashed).toHaveBeenCalledTimes(count);
    }
  });

  test('any password is tried as typed and as it would be hashed, and as no other text', () => {
    const property = fc.property(fc.string({ unit: 'grapheme' }), (typed) => {
      const tried = spellingsOf(typed);
      expect(tried).toEqual(expect.arrayContaining([typed, keys.usualSpelling(typed)]));
      expect(new Set(tried.map((each) => each.normalize())).size).toBe(1);
    });
    fc.assert(property, { seed: 15, numRuns: 200 });
  });

  test('an endless run of marks is left as it is', () => {
    const typed = `a${'\u0301\u0323'.repeat(16)}`;
    expect([keys.usualSpelling(typed), spellingsOf(typed)]).toEqual([typed, [typed]]);
  });

  test('a client secret has one spelling', async () => {
    const hash = await keys.hashSecret(DECOMPOSED, turn);
    expect(await keys.verifySecret(hash, DECOMPOSED, turn)).toBe(true);
    expect(await keys.verifySecret(hash, COMPOSED, turn)).toBe(false);
  });
});

test('a bcrypt hash is replaced only when it has proved the whole password', async () => {
  const long = await bcrypt.hash(`${'ß'.repeat(36)}end`, 4);
  for (const end of ['end', 'slip', ''])
    expect(await verdict(long, 'ß'.repeat(36) + end)).toBe('right');
  expect(await verdict(await bcrypt.hash('x'.repeat(71), 4), 'x'.repeat(71))).toBe('outdated');
});

describe('turns', () => {
  const { slots } = keys.hashingCounts();

  // Long after the last test, for whose tenant a slot would still be kept empty.
  beforeEach(() => {
    const later = performance.now() + 60_000;
    jest.spyOn(performance, 'now').mockReturnValue(later);
  });
  afterAll(() => jest.restoreAllMocks());

  test("a tenant's burst is refused past its share, and holds up nobody else", async () => {
    const hash = await bcrypt.hash('right', 4);
    let left = false;
    const busy = { tenantId: 'busy', abandoned: () => left };
    const before = keys.hashingCounts();
    const burst = Array.from({ length: slots + 260 }, () => keys.verifyPassword(hash, 'x', busy));
    const ownOther = keys.hashPassword('a new password', busy);
    const quiet = keys.verifyPassword(hash, 'right', { tenantId: 'quiet' });
    expect(keys.hashingCounts()).toMatchObject({
      running: slots + 1,
      waiting: 257,
      refused: before.refused + 4,
    });
    left = true;
    await Promise.allSettled([...burst, ownOther]);
    expect(await quiet).toBe('outdated');
    expect(keys.hashingCounts()).toMatchObject({ waiting: 0, dropped: before.dropped + 257 });
  });

  test("new hashes in bulk do not hold up the tenant's sign-ins", async () => {
    let left = false;
    const bulk = Array.from({ length: slots + 256 }, () =>
      keys.hashPassword('a new password', { ...turn, abandoned: () => left }),
    );
    expect(await verdict(undefined, 'x')).toBe('wrong');
    expect(keys.hashingCounts().waiting).toBeGreaterThan(128);
    left = true;
    await Promise.allSettled(bulk);
  });

  test.each([
    [1, 8192, 4, 1],
    [2, 8192, 4, 2],
    [8, 8192, 14, 7],
    [8, 8192, 4, 2],
    [8, 1024, 14, 3],
    [8, 256, 14, 1],
    [128, 65_536, 1024, 32],
  ])('%i cores, %i MiB and %i threads give %i slots', (cores, mebibytes, threads, expected) => {
    expect(hashSlotsOn({ cores, memoryBytes: mebibytes * 2 ** 20, threads })).toBe(expected);
  });
});
