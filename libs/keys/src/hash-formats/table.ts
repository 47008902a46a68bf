import { ARGON2_FORMATS } from './argon2.ts';
import { BCRYPT_FORMATS } from './bcrypt.ts';
import { PBKDF2_FORMATS } from './pbkdf2.ts';
import { SCRYPT_FORMATS } from './scrypt.ts';
import { HashProblem, type StoredHash } from './stored-hash.ts';

const FORMATS = [...ARGON2_FORMATS, ...BCRYPT_FORMATS, ...PBKDF2_FORMATS, ...SCRYPT_FORMATS];

/** What Spring Security and LDAP servers put before a hash that names its own algorithm. */
const LABEL = /^\{(?:argon2|bcrypt|scrypt|crypt)(?:@\w+)?\}(?=\$)/i;

/** The hash, or why it cannot be used. Nothing is hashed here. */
export function readHash(text: string): StoredHash | HashProblem {
  const bare = text.replace(LABEL, '');
  for (const read of FORMATS) {
    try {
      const stored = read(bare);
      if (stored) return stored;
    } catch (error) {
      if (error instanceof HashProblem) return error;
      throw error;
    }
  }
  return new HashProblem('is not an Argon2, bcrypt, PBKDF2 or scrypt hash in a known format');
}
