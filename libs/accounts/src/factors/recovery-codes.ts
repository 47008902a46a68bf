import { randomInt } from 'node:crypto';
import { digest } from '@grantlog/keys';

const COUNT = 10;
// Crockford's base32, which has no two characters that look alike.
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';
// 120 bits, so a fast hash is enough, and needs no key that could be rotated or lost.
const LENGTH = 24;
const SHAPE = new RegExp(`^[${ALPHABET}]{${LENGTH}}$`);

/** Each in groups of four, as it is shown. */
export function newRecoveryCodes(): string[] {
  const character = (): string => ALPHABET.charAt(randomInt(ALPHABET.length));
  const group = (): string => Array.from({ length: 4 }, character).join('');
  return Array.from({ length: COUNT }, () => Array.from({ length: LENGTH / 4 }, group).join('-'));
}

/** The one spelling of a recovery code, from text with no separators. */
export function recoveryCodeIn(text: string): string | undefined {
  const code = text.toLowerCase().replaceAll('o', '0').replace(/[il]/g, '1');
  return SHAPE.test(code) ? code : undefined;
}

export function recoveryCodeHash(tenantId: string, userId: string, code: string): string {
  return digest(`${tenantId}\0${userId}\0${code.replaceAll('-', '')}`);
}
