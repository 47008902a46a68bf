import type { UserAccess } from '@grantlog/accounts';
import { Refusal } from '../refusal.ts';

/** Users as of this request. Each is asked for only by an answer that depends on them. */
export interface UserSource {
  /** Nothing if the user is erased or disabled. Throws when the directory cannot be reached. */
  user(id: string): Promise<UserAccess | undefined>;
  /** For the part of an answer that can be left out. Gives nothing in place of throwing. */
  userIfAvailable(id: string): Promise<UserAccess | undefined>;
}

export function userCutOff(): Refusal {
  return new Refusal('invalid_grant', 'The grant was revoked', 'user_cut_off');
}

export async function requireUser(users: UserSource, id: string): Promise<UserAccess> {
  const user = await users.user(id);
  if (!user) throw userCutOff();
  return user;
}
