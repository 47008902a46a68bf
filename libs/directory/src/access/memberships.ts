import { checkIdCount, type MembershipSource } from '@grantlog/accounts';
import type { Author, Context } from '../context.ts';
import { applyWaiting } from '../relay.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import { lockUser, userRecordOf, type UserRecord } from '../users/record.ts';
import { existingGroup, type GroupRecord } from './group-writes.ts';
import { membershipListsOf, type MembershipLists } from './membership-lists.ts';
import { addTies, checkGroupsOfUsers, GROUP_TIES, removeTies } from './membership-writes.ts';
import { ROLE_TIES, type Pairs } from './membership-writes.ts';
import { checkAllExist } from './named.ts';

interface GroupMembers {
  id: string;
  userIds: readonly string[];
}

interface UserRoles {
  id: string;
  roleIds: readonly string[];
}

interface From {
  source: MembershipSource;
}

/**
 * Who is in which group, and who has which role directly. A change is all or nothing, and raises
 * the versions of its users and never the tenant's. A removal that names a source takes only what
 * that source gave.
 */
export interface Memberships extends MembershipLists {
  addMembers(tenantId: string, input: GroupMembers & From, author: Author): Promise<GroupRecord>;
  removeMembers(
    tenantId: string,
    input: GroupMembers & Partial<From>,
    author: Author,
  ): Promise<GroupRecord>;
  assignRoles(tenantId: string, input: UserRoles & From, author: Author): Promise<UserRecord>;
  unassignRoles(
    tenantId: string,
    input: UserRoles & Partial<From>,
    author: Author,
  ): Promise<UserRecord>;
}

type Write = (change: Change, pairs: Pairs) => Promise<void>;

export function membershipsOf(context: Context): Memberships {
  async function changing<T>(
    tenantId: string,
    author: Author,
    work: (change: Change) => Promise<T>,
  ): Promise<T> {
    const result = await changeTenant(context, tenantId, author, work);
    // A part that was done already may be the work of a request that failed after its commit.
    await applyWaiting(context, tenantId);
    return result;
  }

  const ofGroup = (
    tenantId: string,
    { id, userIds }: GroupMembers,
    author: Author,
    write: Write,
  ): Promise<GroupRecord> =>
    changing(tenantId, author, async (change) => {
      checkIdCount('userIds', userIds);
      const group = await existingGroup(change, id);
      await checkAllExist(change, 'user', 'userIds', userIds);
      await write(change, { userIds, ids: [id] });
      return group;
    });

  const ofUser = (
    tenantId: string,
    { id, roleIds }: UserRoles,
    author: Author,
    write: Write,
  ): Promise<UserRecord> =>
    changing(tenantId, author, async (change) => {
      checkIdCount('roleIds', roleIds);
      const row = await lockUser(change.tx, tenantId, id);
      await checkAllExist(change, 'role', 'roleIds', roleIds);
      await write(change, { userIds: [row.id], ids: roleIds });
      return userRecordOf(row);
    });

  return {
    ...membershipListsOf(context),
    addMembers: (tenantId, input, author) =>
      ofGroup(tenantId, input, author, async (change, pairs) => {
        await addTies(change, GROUP_TIES, pairs, input.source);
        await checkGroupsOfUsers(change, pairs.userIds);
      }),
    removeMembers: (tenantId, input, author) =>
      ofGroup(tenantId, input, author, (change, pairs) =>
        removeTies(change, GROUP_TIES, pairs, input.source),
      ),
    assignRoles: (tenantId, input, author) =>
      ofUser(tenantId, input, author, (change, pairs) =>
        addTies(change, ROLE_TIES, pairs, input.source),
      ),
    unassignRoles: (tenantId, input, author) =>
      ofUser(tenantId, input, author, (change, pairs) =>
        removeTies(change, ROLE_TIES, pairs, input.source),
      ),
  };
}
