import { timingSafeEqual } from 'node:crypto';

/** The most that checking one hash may take. */
export const MAX_HASH_MEMORY = 128 * 2 ** 20;

// A key that is empty or short would match many passwords.
const KEY_BYTES = { min: 16, max: 128 };
const MAX_SALT_BYTES = 128;

/** A hash that has been read, and whose cost is within bounds. */
export interface StoredHash {
  matches(secret: string): Promise<boolean>;
  /** Set if only so many bytes of a secret count. */
  bytesRead?: number;
}

/** One way of writing a hash. Gives undefined for another way's, and may throw a `HashProblem`. */
export type HashFormat = (text: string) => StoredHash | undefined;

export function format(pattern: RegExp, read: (...groups: string[]) => StoredHash): HashFormat {
  return (text) => {
    const groups = pattern.exec(text)?.slice(1);
    return groups && read(...groups);
  };
}

/** Its message completes a sentence about the hash, and quotes nothing of it. */
export class HashProblem extends Error {}

export function demand(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new HashProblem(problem);
}

export function within(value: number, min: number, max: number): boolean {
  return value >= min && value <= max;
}

/** Standard, URL-safe or passlib's, which has `.` for `+`. Node alone would skip what is not. */
export function fromBase64(text: string): Buffer {
  const digits = /^([\w+/.-]*)={0,2}$/.exec(text)?.[1];
  demand(digits !== undefined && digits.length % 4 !== 1, 'has a part that is not base64');
  return Buffer.from(digits.replaceAll('.', '+'), 'base64');
}

export function fromHex(text: string): Buffer {
  demand(/^(?:[\da-f]{2})*$/i.test(text), 'has a part that is not hexadecimal');
  return Buffer.from(text, 'hex');
}

/** The `a=1,b=2` of a PHC string, in any order. */
export function parametersOf<Name extends string>(
  text: string,
  names: readonly Name[],
): Partial<Record<Name, number>> {
  const parameters: Partial<Record<Name, number>> = {};
  for (const pair of text.split(',')) {
    const [, given, value] = /^([a-z]+)=(\d+)$/.exec(pair) ?? [];
    const name = names.find((known) => known === given);
    demand(
      name !== undefined && !(name in parameters),
      `may have only the parameters ${names.join(', ')}, each once and as a whole number`,
    );
    parameters[name] = Number(value);
  }
  return parameters;
}

export interface SaltAndKey {
  salt: Buffer;
  key: Buffer;
}

/** A hash that is checked by deriving its key again. */
export function derivedKey(
  { salt, key }: SaltAndKey,
  derive: (secret: string) => Promise<Buffer>,
): StoredHash {
  const { min, max } = KEY_BYTES;
  demand(within(key.length, min, max), `needs a hash of ${min} to ${max} bytes after its salt`);
  demand(within(salt.length, 1, MAX_SALT_BYTES), `needs a salt of 1 to ${MAX_SALT_BYTES} bytes`);
  return { matches: async (secret) => timingSafeEqual(await derive(secret), key) };
}

export function inBase64(salt: string, key: string): SaltAndKey {
  return { salt: fromBase64(salt), key: fromBase64(key) };
}

/**
 * For a hash that would take a secret with a NUL for one without: HMAC pads its key with zeros
 * (RFC 2104 §2), and bcrypt repeats its key with a zero between.
 */
export function refusingNul(stored: StoredHash): StoredHash {
  return {
    ...stored,
    matches: async (secret) => (await stored.matches(secret)) && !secret.includes('\0'),
  };
}
