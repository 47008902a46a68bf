import { createCipheriv, scrypt as scryptWithCallback, type ScryptOptions } from 'node:crypto';
import { promisify } from 'node:util';
import { demand, derivedKey, format, fromBase64, fromHex, inBase64 } from './stored-hash.ts';
import { MAX_HASH_MEMORY, parametersOf, refusingNul, within } from './stored-hash.ts';
import type { HashFormat, SaltAndKey, StoredHash } from './stored-hash.ts';

const MAX_WORK = 2 ** 22;

type Cost = Record<'N' | 'r' | 'p', number>;

const derive = promisify<string, Buffer, number, ScryptOptions, Buffer>(scryptWithCallback);

function optionsOf({ N, r, p }: Cost): ScryptOptions {
  demand(within(r, 1, 32) && within(p, 1, 16), 'needs r from 1 to 32 and p from 1 to 16');
  demand(128 * N * r <= MAX_HASH_MEMORY, 'needs more than 128 MiB, which is 128 × N × r bytes');
  // RFC 7914 §2
  demand(
    Number.isInteger(Math.log2(N)) && N > 1 && N < 2 ** (16 * r),
    'needs an N that is a power of two, above 1 and below 2^(16r)',
  );
  demand(N * r * p <= MAX_WORK, `needs N × r × p to be at most ${MAX_WORK}`);
  return { N, r, p, maxmem: 2 * MAX_HASH_MEMORY };
}

function scrypt(cost: Cost, parts: SaltAndKey): StoredHash {
  const options = optionsOf(cost);
  const { salt, key } = parts;
  return refusingNul(derivedKey(parts, (secret) => derive(secret, salt, key.length, options)));
}

function phcCost(parameters: string): Cost {
  const { ln, n, r = 0, p = 0 } = parametersOf(parameters, ['ln', 'n', 'r', 'p']);
  demand((ln === undefined) !== (n === undefined), 'needs either ln or n');
  // Ory Kratos writes N itself as ln. No logarithm is that large.
  return { N: ln !== undefined && ln < 64 ? 2 ** ln : (ln ?? n ?? 0), r, p };
}

/** Firebase's hash is the project's signer key, encrypted with the key that scrypt derives. */
function firebase(cost: Cost, parts: SaltAndKey, separator: Buffer, signer: Buffer): StoredHash {
  const options = optionsOf(cost);
  const salt = Buffer.concat([parts.salt, separator]);
  const stored = derivedKey(parts, async (secret) => {
    const key = await derive(secret, salt, 32, options);
    return createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(signer);
  });
  demand(signer.length === parts.key.length, 'needs a signer key that is as long as its hash');
  return refusingNul(stored);
}

const costOf = (N: string, r: string, p: string): Cost => ({
  N: Number(N),
  r: Number(r),
  p: Number(p),
});

export const SCRYPT_FORMATS: readonly HashFormat[] = [
  // PHC and passlib
  format(/^\$scrypt\$([^$]*)\$([^$]*)\$([^$]*)$/, (parameters, salt, key) =>
    scrypt(phcCost(parameters), inBase64(salt, key)),
  ),
  // Django
  format(/^scrypt\$(\d+)\$([^$]*)\$(\d+)\$(\d+)\$([^$]*)$/, (N, salt, r, p, key) =>
    scrypt(costOf(N, r, p), { salt: Buffer.from(salt), key: fromBase64(key) }),
  ),
  // Werkzeug
  format(/^scrypt:(\d+):(\d+):(\d+)\$([^$]*)\$([^$]*)$/, (N, r, p, salt, key) =>
    scrypt(costOf(N, r, p), { salt: Buffer.from(salt), key: fromHex(key) }),
  ),
  // Spring Security: the logarithm of N, r and p, in hexadecimal.
  format(/^\$([\da-f]{1,2})([\da-f]{2})([\da-f]{2})\$([^$]*)\$([^$]*)$/, (ln, r, p, salt, key) =>
    scrypt(
      { N: 2 ** parseInt(ln, 16), r: parseInt(r, 16), p: parseInt(p, 16) },
      inBase64(salt, key),
    ),
  ),
  format(
    /^\$firescrypt\$([^$]*)\$([^$]*)\$([^$]*)\$([^$]*)\$([^$]*)$/,
    (parameters, salt, key, separator, signer) =>
      firebase(phcCost(parameters), inBase64(salt, key), fromBase64(separator), fromBase64(signer)),
  ),
];
