import { DAY_SECONDS } from '@grantlog/runtime';

const FREE_MISTAKES = 4;
const FIRST_WAIT_SECONDS = 300;
const DOUBLINGS = 9;

/**
 * How long a user waits after their first wrong code in a row, their second, and so on. The last
 * entry holds from then on. A fixed wait would let a patient guesser find six digits within a
 * few years (RFC 4226 §7.3).
 */
export const WRONG_CODE_WAITS_SECONDS: readonly number[] = [
  ...Array.from({ length: FREE_MISTAKES }, () => 0),
  ...Array.from({ length: DOUBLINGS }, (_, doubled) => FIRST_WAIT_SECONDS * 2 ** doubled),
  DAY_SECONDS,
];
