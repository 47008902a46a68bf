import type { User } from '@grantlog/accounts';
import type { Allowance, Author } from '@grantlog/directory';
import type { Visit } from '../browser/visit.ts';

export function authorOf({ issuer, words }: Visit, user: User): Author & { language: string } {
  return { ...issuer.origin({ type: 'user', id: user.id }), language: words.tag };
}

/**
 * `stamp` must be from the request that showed the form. No stamp comes twice, so if it still
 * holds when the change is made, it also held when this request was allowed.
 */
export function allowanceOf(user: User, stamp: string): Allowance {
  return { userId: user.id, userEpoch: user.epoch, stamp };
}
