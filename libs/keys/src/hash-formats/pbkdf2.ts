import { pbkdf2 as pbkdf2WithCallback } from 'node:crypto';
import { promisify } from 'node:util';
import { demand, derivedKey, format, fromBase64, fromHex, inBase64 } from './stored-hash.ts';
import { parametersOf, refusingNul, within } from './stored-hash.ts';
import type { HashFormat, SaltAndKey, StoredHash } from './stored-hash.ts';

const derive = promisify(pbkdf2WithCallback);

// In the order in which ASP.NET numbers them.
const DIGESTS = [
  { name: 'sha1', bytes: 20, maxRounds: 6_000_000 },
  { name: 'sha256', bytes: 32, maxRounds: 5_000_000 },
  { name: 'sha512', bytes: 64, maxRounds: 2_000_000 },
];

function pbkdf2(digestName: string | undefined, rounds: number, parts: SaltAndKey): StoredHash {
  const digest = DIGESTS.find(({ name }) => name === digestName?.toLowerCase());
  demand(digest !== undefined, 'needs PBKDF2 with SHA-1, SHA-256 or SHA-512');
  const { salt, key } = parts;
  const stored = derivedKey(parts, (secret) =>
    derive(secret, salt, rounds, key.length, digest.name),
  );
  // RFC 8018 §5.2: all the rounds are run again for each block of the key.
  const most = Math.floor(digest.maxRounds / Math.ceil(key.length / digest.bytes));
  demand(within(rounds, 1, most), `needs from 1 to ${most} rounds of PBKDF2`);
  return refusingNul(stored);
}

function splitAt(saltBytes: number, bytes: Buffer): SaltAndKey {
  return { salt: bytes.subarray(0, saltBytes), key: bytes.subarray(saltBytes) };
}

export const PBKDF2_FORMATS: readonly HashFormat[] = [
  // PHC and passlib. The key's length is that of the hash, since products disagree on `l`.
  format(
    /^\$pbkdf2(?:-(\w+))?\$([^$]*)\$([^$]*)\$([^$]*)$/,
    (digest = 'sha1', parameters, salt, key) => {
      const named = /^\d+$/.test(parameters) ? `i=${parameters}` : parameters;
      return pbkdf2(digest, parametersOf(named, ['i', 'l']).i ?? 0, inBase64(salt, key));
    },
  ),
  // OpenLDAP
  format(/^\{PBKDF2(?:-(\w+))?\}(\d+)\$([^$]*)\$([^$]*)$/, (digest = 'sha1', rounds, salt, key) =>
    pbkdf2(digest, Number(rounds), inBase64(salt, key)),
  ),
  // Django
  format(/^pbkdf2_(\w+)\$(\d+)\$([^$]*)\$([^$]*)$/, (digest, rounds, salt, key) =>
    pbkdf2(digest, Number(rounds), { salt: Buffer.from(salt), key: fromBase64(key) }),
  ),
  // Werkzeug
  format(/^pbkdf2:(\w+):(\d+)\$([^$]*)\$([^$]*)$/, (digest, rounds, salt, key) =>
    pbkdf2(digest, Number(rounds), { salt: Buffer.from(salt), key: fromHex(key) }),
  ),
  // Spring Security stores no parameters. Its defaults before and since 5.8 differ in length.
  format(/^\{pbkdf2\}(\w{80})$/, (hex) => pbkdf2('sha1', 185_000, splitAt(8, fromHex(hex)))),
  format(/^\{pbkdf2(?:@SpringSecurity_v5_8)?\}(\w{96})$/, (hex) =>
    pbkdf2('sha256', 310_000, splitAt(16, fromHex(hex))),
  ),
  // ASP.NET Identity 2: the byte 0, then 16 bytes of salt and 32 of key.
  format(/^(A[A-P][\w+/-]{64}(?:==)?)$/, (text) =>
    pbkdf2('sha1', 1000, splitAt(16, fromBase64(text).subarray(1))),
  ),
  // ASP.NET Identity 3: the byte 1, then the digest, the rounds and the salt's length.
  format(/^(AQAAAA[\w+/-]{12,}={0,2})$/, (text) => {
    const bytes = fromBase64(text);
    const parts = splitAt(bytes.readUInt32BE(9), bytes.subarray(13));
    return pbkdf2(DIGESTS[bytes.readUInt32BE(1)]?.name, bytes.readUInt32BE(5), parts);
  }),
];
