import { InputError, parseFields } from '@grantlog/input';
import { z } from 'zod';
import type { User } from '../users/user.ts';
import { accessName } from './names.ts';
import type { Permission } from './permissions.ts';
import { MAX_ROLES } from './roles.ts';

export const MAX_GROUPS_OF_USER = 1000;
const MAX_IDS = 1000;

/** What put a user in a group or gave them a role. A sync removes its own and no others. */
export type MembershipSource = 'manual' | 'import';

/** A user with all that tokens say of them. A copy is current while both versions are. */
export interface UserAccess {
  user: User;
  /** Rises with every change to the user, their memberships or their direct roles. */
  version: number;
  /** The tenant's, at the same moment. */
  accessVersion: number;
  groups: readonly { id: string; name: string }[];
  /** The names of the roles that the user has, directly or through a group. */
  roles: readonly string[];
  permissions: readonly Permission[];
}

/** A user's groups and direct roles, as an import reads them and an export writes them. */
export interface MembershipNames {
  groups: readonly string[];
  roles: readonly string[];
}

const membershipNames = z.strictObject({
  groups: z.array(accessName).max(MAX_GROUPS_OF_USER).default([]),
  roles: z.array(accessName).max(MAX_ROLES).default([]),
});

export function parseMembershipNames(input: unknown): MembershipNames {
  return parseFields(membershipNames, input);
}

export function checkIdCount(field: string, ids: readonly string[]): void {
  if (ids.length > MAX_IDS) throw new InputError(field, `must have at most ${MAX_IDS} entries`);
}
