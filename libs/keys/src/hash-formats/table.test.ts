import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { importedHashProblem, verifyPassword } from '../index.ts';
import {
  CHEAP_HASHES,
  PASSWORD,
  PUBLISHED_HASHES,
  REAL_HASHES,
} from '../test-helpers/stored-hashes.ts';

const verdict = (hash, password) => verifyPassword(hash, password, { tenantId: 't' });
const cheap = Object.fromEntries(CHEAP_HASHES);
const bytes = (count) => Buffer.alloc(count, 7).toString('base64');
const [SALT, KEY] = [bytes(16), bytes(32)];

function aspNet(digest, rounds, saltBytes, rest) {
  const header = Buffer.alloc(13, 1);
  [digest, rounds, saltBytes].forEach((value, at) => header.writeUInt32BE(value, 1 + 4 * at));
  return Buffer.concat([header, Buffer.alloc(rest)]).toString('base64');
}

describe('a hash takes its password and no other', () => {
  const respelled = [
    ['passlib pbkdf2_sha256', '$1000$', '$i=1000,l=32$'],
    ['passlib pbkdf2_sha512', '$1000$', '$l=64,i=1000$'],
    ['passlib pbkdf2_sha1', '$pbkdf2$1000', '$pbkdf2-sha1$i=1000'],
    ['passlib pbkdf2_sha256', /\./g, '+'],
    ['passlib pbkdf2_sha256', /\//g, '_'],
    ['passlib pbkdf2_sha256', /$/, '='],
    ['passlib scrypt', 'ln=8,r=8,p=1', 'p=1,r=8,n=256'],
    ['passlib scrypt', 'ln=8', 'ln=256'],
    ['passlib bcrypt 2a', /^/, '{CRYPT}'],
    ['argon2-cffi Argon2d', /^/, '{argon2@SpringSecurity_v5_8}'],
    ['argon2-cffi Argon2d', 'm=64,t=2,p=2', 'p=2,m=64,t=2'],
    ['argon2-cffi Argon2i, version 16', 'v=16$', ''],
  ].map(([name, from, to]) => [`${name}, ${from} as ${to}`, cheap[name].replace(from, () => to)]);

  test.each([...CHEAP_HASHES, ...respelled])('%s', async (_, hash) => {
    expect(importedHashProblem(hash)).toBeUndefined();
    expect(await verdict(hash, PASSWORD)).toBe('outdated');
    for (const wrong of ['plum-kettle-48', '', hash, `${PASSWORD}\0`, `${PASSWORD}\0${PASSWORD}`]) {
      expect(await verdict(hash, wrong)).toBe('wrong');
    }
  });

  test.each([...PUBLISHED_HASHES, ...REAL_HASHES.map((row) => [...row, PASSWORD])])(
    '%s, at its own cost',
    async (_, hash, password) => {
      const verdicts = [verdict(hash, password), verdict(hash, `${password}.`)];
      expect(await Promise.all(verdicts)).toEqual(['outdated', 'wrong']);
    },
    60_000,
  );
});

test.each([
  ['Keycloak, SHA-1', `$pbkdf2$1300000$${SALT}$${bytes(64)}`],
  ['Keycloak, SHA-256', `$pbkdf2-sha256$600000$${SALT}$${bytes(64)}`],
  ['Keycloak, SHA-512', `$pbkdf2-sha512$210000$${SALT}$${bytes(64)}`],
  ['Keycloak, Argon2', `$argon2id$v=19$m=7168,t=5,p=1$${SALT}$${KEY}`],
  ['Django, Argon2', `argon2$argon2id$v=19$m=102400,t=2,p=8$${SALT}$${KEY}`],
  ['Django, scrypt', `scrypt$16384$salt$8$5$${bytes(64)}`],
  ['Spring Security, scrypt', `{scrypt@SpringSecurity_v5_8}$100801$${SALT}$${KEY}`],
  ['OWASP, scrypt', `$scrypt$ln=17,r=8,p=1$${SALT}$${KEY}`],
])('the usual cost is within bounds: %s', (_, hash) => {
  expect(importedHashProblem(hash)).toBeUndefined();
});

test.each([
  ['known format', ''],
  ['known format', '5f4dcc3b5aa765d61d8327deb882cf99'],
  ['known format', '{noop}password'],
  ['cost from 4 to 14', cheap['passlib bcrypt 2a'].replace('$04$', '$15$')],
  ['53 characters', cheap['passlib bcrypt 2a'].slice(0, -1)],
  ['$2a$, $2b$ or $2y$', cheap['passlib bcrypt 2a'].replace('2a', '2x')],
  ['131072', `$argon2id$v=19$m=131073,t=2,p=1$${SALT}$${KEY}`],
  ['t up to 10', `$argon2id$v=19$m=64,t=11,p=1$${SALT}$${KEY}`],
  ['p up to 16', `$argon2id$v=19$m=64,t=1$${SALT}$${KEY}`],
  ['each once', `$argon2id$v=19$m=64,t=1,p=1,m=9999999$${SALT}$${KEY}`],
  ['only the parameters m, t, p', `$argon2id$v=19$m=64,t=1,p=1,keyid=1$${SALT}$${KEY}`],
  ['version 16 or 19', `$argon2id$v=20$m=64,t=1,p=1$${SALT}$${KEY}`],
  ['at least 8 bytes', `$argon2id$v=19$m=64,t=1,p=1$${bytes(7)}$${KEY}`],
  ['1 to 5000000 rounds', `$pbkdf2-sha256$5000001$${SALT}$${KEY}`],
  ['1 to 5000000 rounds', `$pbkdf2-sha256$0$${SALT}$${KEY}`],
  ['1 to 1250000 rounds', `$pbkdf2-sha256$5000000$${SALT}$${bytes(128)}`],
  ['SHA-1, SHA-256 or SHA-512', `$pbkdf2-md5$1000$${SALT}$${KEY}`],
  ['SHA-1, SHA-256 or SHA-512', aspNet(3, 1000, 16, 48)],
  ['16 to 128 bytes', `$pbkdf2-sha256$1000$${SALT}$`],
  ['16 to 128 bytes', `pbkdf2_sha256$1000$salt$${bytes(15)}`],
  ['16 to 128 bytes', 'pbkdf2:sha256:1000$salt$00'],
  ['16 to 128 bytes', aspNet(1, 1000, 2 ** 32 - 1, 48)],
  ['16 to 128 bytes', `$firescrypt$ln=14,r=8,p=1$${SALT}$$Bw==$`],
  ['signer key', `$firescrypt$ln=14,r=8,p=1$${SALT}$${KEY}$Bw==$`],
  ['salt of 1 to 128', `$pbkdf2-sha256$1000$$${KEY}`],
  ['not base64', `$pbkdf2-sha256$1000$${SALT}$${'!'.repeat(44)}`],
  ['not hexadecimal', `scrypt:256:8:1$salt$${'z'.repeat(64)}`],
  ['128 MiB', `$scrypt$ln=18,r=8,p=1$${SALT}$${KEY}`],
  ['N × r × p', `$scrypt$ln=17,r=8,p=5$${SALT}$${KEY}`],
  ['power of two', `scrypt$1000$salt$8$1$${KEY}`],
  ['below 2^(16r)', `$scrypt$ln=16,r=1,p=1$${SALT}$${KEY}`],
  ['either ln or n', `$scrypt$r=8,p=1$${SALT}$${KEY}`],
])('a refusal says "%s", and such a hash takes no password (%#)', async (cause, hash) => {
  expect(importedHashProblem(hash)).toContain(cause);
  expect(await verdict(hash, PASSWORD)).toBe('wrong');
});

test('an edited hash is refused or can be checked, and never takes a wrong password', async () => {
  const hashes = [...Object.values(cheap), aspNet(1, 10, 16, 48)];
  const insert = fc.constantFrom('', '$', '0', '=', ',', '.', '\0', '\n', 'ü', '-1');
  const edits = [fc.constantFrom(...hashes), fc.nat(), fc.nat(40), insert];
  const property = fc.asyncProperty(...edits, async (hash, place, length, text) => {
    const at = place % hash.length;
    const edited = hash.slice(0, at) + text + hash.slice(at + (length > 20 ? 1 : length));
    if (importedHashProblem(edited) === undefined) expect(await verdict(edited, 'x')).toBe('wrong');
  });
  await fc.assert(property, { seed: 16, numRuns: 500 });
}, 60_000);
