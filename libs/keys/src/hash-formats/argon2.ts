import { hashRaw } from '@node-rs/argon2';
import { demand, derivedKey, format, inBase64, MAX_HASH_MEMORY } from './stored-hash.ts';
import { parametersOf, within, type HashFormat } from './stored-hash.ts';

const MAX_KIB = MAX_HASH_MEMORY / 1024;

export const ARGON2_FORMATS: readonly HashFormat[] = [
  // PHC, which Django puts after the word argon2. A string with no version is of version 16.
  format(
    /^(?:argon2)?\$argon2(id|i|d)\$(?:v=(\d+)\$)?([^$]*)\$([^$]*)\$([^$]*)$/,
    (variant, version = '16', parameters, salt, key) => {
      const { m = 0, t = 0, p = 0 } = parametersOf(parameters, ['m', 't', 'p']);
      const parts = inBase64(salt, key);
      demand(version === '16' || version === '19', 'needs version 16 or 19 of Argon2');
      demand(
        within(m, 8 * p, MAX_KIB) && within(t, 1, 10) && within(p, 1, 16),
        `needs m from 8p to ${MAX_KIB}, t up to 10 and p up to 16`,
      );
      demand(parts.salt.length >= 8, 'needs a salt of at least 8 bytes');
      return derivedKey(parts, (secret) =>
        hashRaw(secret, {
          // The numbers of the library's const enums, which cannot be imported.
          algorithm: ['d', 'i', 'id'].indexOf(variant),
          version: ['16', '19'].indexOf(version),
          memoryCost: m,
          timeCost: t,
          parallelism: p,
          salt: parts.salt,
          outputLen: parts.key.length,
        }),
      );
    },
  ),
];
