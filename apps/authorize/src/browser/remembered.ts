import type { FactorSummary, User } from '@grantlog/accounts';
import type { Visit } from './visit.ts';

/** Whether this user chose to have this browser spared the tenant's second factor. */
export function isRemembered(_visit: Visit, _user: User, _factors: FactorSummary): boolean {
  return false;
}
