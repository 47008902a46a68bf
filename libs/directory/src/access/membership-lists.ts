import type { MembershipSource } from '@grantlog/accounts';
import type { Context } from '../context.ts';
import type { PageRequest } from '../paging.ts';

export interface MembershipRecord {
  userId: string;
  groupId: string;
  sources: MembershipSource[];
}

export interface UserRoleRecord {
  userId: string;
  roleId: string;
  /** Of the direct assignments. Empty if the user has the role only through groups. */
  sources: MembershipSource[];
  groupIds: string[];
}

/** The same page of the list of each of many users or groups, in one query. */
export type Pages<Entry> = (
  tenantId: string,
  ownerIds: readonly string[],
  page: PageRequest,
) => Promise<Entry[]>;

export interface MembershipLists {
  /** An entry's position is its `userId`. */
  membersOfGroups: Pages<MembershipRecord>;
  /** An entry's position is its `groupId`. */
  groupsOfUsers: Pages<MembershipRecord>;
  /** An entry's position is its `roleId`. */
  rolesOfUsers: Pages<UserRoleRecord>;
}

const memberships = (owner: string, position: string): string => `
  SELECT user_id AS "userId", group_id AS "groupId", array_agg(source ORDER BY source) AS sources
  FROM group_members WHERE tenant_id = $1 AND ${owner} = owner.id AND ${position} > $3
  GROUP BY ${owner}, ${position} ORDER BY ${position} LIMIT $4`;

const ROLES = `
  SELECT owner.id AS "userId", role_id AS "roleId",
    array_remove(array_agg(DISTINCT source), NULL) AS sources,
    array_remove(array_agg(DISTINCT group_id), NULL) AS "groupIds"
  FROM (
    SELECT role_id, source, NULL AS group_id FROM user_roles
    WHERE tenant_id = $1 AND user_id = owner.id
    UNION ALL
    SELECT role_id, NULL, group_id FROM group_members JOIN group_roles USING (tenant_id, group_id)
    WHERE tenant_id = $1 AND user_id = owner.id) AS held
  WHERE role_id > $3 GROUP BY role_id ORDER BY role_id LIMIT $4`;

export function membershipListsOf({ database }: Context): MembershipLists {
  function pages<Entry extends object>(
    onePage: string,
    position: keyof Entry & string,
  ): Pages<Entry> {
    const sql = `SELECT page.* FROM unnest($2::text[]) AS owner (id), LATERAL (${onePage}) AS page
      ORDER BY page."${position}"`;
    return async (tenantId, ownerIds, { after = '', limit }) =>
      (await database.pool.query<Entry>(sql, [tenantId, ownerIds, after, limit])).rows;
  }
  return {
    membersOfGroups: pages<MembershipRecord>(memberships('group_id', 'user_id'), 'userId'),
    groupsOfUsers: pages<MembershipRecord>(memberships('user_id', 'group_id'), 'groupId'),
    rolesOfUsers: pages<UserRoleRecord>(ROLES, 'roleId'),
  };
}
