import { randomInt } from 'node:crypto';
import { derive } from '@grantlog/keys';
import type { Tenant } from '@grantlog/tenancy';

// RFC 8628 §6.1: no digits to mistake for letters, and no vowels to make words.
const ALPHABET = 'BCDFGHJKLMNPQRSTVWXZ';
const LENGTH = 8;
const LETTERS = new RegExp(`^[${ALPHABET}]{${LENGTH}}$`);

const grouped = (letters: string): string => `${letters.slice(0, 4)}-${letters.slice(4)}`;

export function randomUserCode(): string {
  return grouped(
    Array.from({ length: LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join(''),
  );
}

/** The code as the device shows it, whatever case, width and punctuation it was typed in. */
export function normalizeUserCode(typed: string): string | undefined {
  const letters = typed
    // No code is this long, and normalizing takes quadratic time over a run of marks.
    .slice(0, 256)
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, '');
  return LETTERS.test(letters) ? grouped(letters) : undefined;
}

/** Keyed, because 34 bits could be searched from a plain hash. Takes a normalized code. */
export function hashUserCode(tenant: Pick<Tenant, 'secret'>, userCode: string): string {
  return derive(tenant.secret, 'user code', userCode);
}
