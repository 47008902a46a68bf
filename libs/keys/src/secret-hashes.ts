import * as argon2 from '@node-rs/argon2';
import { HashProblem, type StoredHash } from './hash-formats/stored-hash.ts';
import { readHash } from './hash-formats/table.ts';
import { hashInTurn, type HashTurn } from './hash-turns.ts';
import { spellingsOf, usualSpelling } from './password-spellings.ts';

// OWASP's first choice for Argon2id, which is the library's default algorithm.
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };
const CURRENT = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$`;

/** Costs what a real hash does, so that timing does not tell that there is none. */
const DECOY: StoredHash = { matches: (secret) => argon2.hash(secret, COST).then(() => false) };

function storedOrDecoy(hash: string): StoredHash {
  const stored = readHash(hash);
  return stored instanceof HashProblem ? DECOY : stored;
}

/** For a client secret that a person chose. Programs send it, so it has one spelling. */
export function hashSecret(secret: string, turn: HashTurn): Promise<string> {
  return hashInTurn(turn, 'new hash', () => argon2.hash(secret, COST));
}

export function verifySecret(hash: string, secret: string, turn: HashTurn): Promise<boolean> {
  return hashInTurn(turn, 'client secret', () => storedOrDecoy(hash).matches(secret));
}

export function hashPassword(password: string, turn: HashTurn): Promise<string> {
  return hashSecret(usualSpelling(password), turn);
}

/** `outdated` is a right password whose hash should be replaced with one from `hashPassword`. */
export type PasswordVerdict = 'wrong' | 'right' | 'outdated';

/** A wrong password costs a hash for each of its spellings, even with no hash to check it by. */
export function verifyPassword(
  hash: string | undefined,
  password: string,
  turn: HashTurn,
): Promise<PasswordVerdict> {
  return hashInTurn(turn, 'sign-in', async () => {
    const stored = hash ? storedOrDecoy(hash) : DECOY;
    for (const spelling of spellingsOf(password)) {
      if (!(await stored.matches(spelling))) continue;
      // A slip in the part that bcrypt did not read would become the user's password.
      const proven = Buffer.byteLength(spelling) < (stored.bytesRead ?? Infinity);
      return proven && !hash?.startsWith(CURRENT) ? 'outdated' : 'right';
    }
    return 'wrong';
  });
}

/** Why a hash from another server cannot be taken, if it cannot. Costs are bounded. */
export function importedHashProblem(hash: string): string | undefined {
  const stored = readHash(hash);
  return stored instanceof HashProblem ? stored.message : undefined;
}
