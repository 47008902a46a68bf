import { MAX_GROUPS_OF_USER, type MembershipSource } from '@grantlog/accounts';
import type { Draft } from '@grantlog/events';
import { InputError } from '@grantlog/input';
import type { Change } from '../tenants/change.ts';

interface Facts {
  userId: string;
  userVersion?: number | undefined;
}

/** Groups and direct roles are tied to users alike. Only their tables and events differ. */
export interface Ties {
  table: 'group_members' | 'user_roles';
  column: 'group_id' | 'role_id';
  added(ids: string[], facts: Facts & { source: string }): Draft;
  removed(
    ids: string[],
    facts: Facts & { source?: string | undefined; userVersion: number },
  ): Draft;
}

export const GROUP_TIES: Ties = {
  table: 'group_members',
  column: 'group_id',
  added: (groupIds, facts) => ({
    type: 'grantlog.membership.added.v1',
    data: { ...facts, groupIds },
  }),
  removed: (groupIds, facts) => ({
    type: 'grantlog.membership.removed.v1',
    data: { ...facts, groupIds },
  }),
};

export const ROLE_TIES: Ties = {
  table: 'user_roles',
  column: 'role_id',
  added: (roleIds, facts) => ({ type: 'grantlog.role.assigned.v1', data: { ...facts, roleIds } }),
  removed: (roleIds, facts) => ({
    type: 'grantlog.role.unassigned.v1',
    data: { ...facts, roleIds },
  }),
};

/** Each of these users with each of these groups or roles. All of them exist. */
export interface Pairs {
  userIds: readonly string[];
  ids: readonly string[];
}

interface Touched {
  userId: string;
  userVersion: number;
  ids: string[];
}

/** Follows a statement named `touched`, and raises the version of each user whom it returned. */
const RAISE_VERSIONS = `
  UPDATE users SET version = version + 1
  FROM (SELECT user_id, array_agg(DISTINCT id) AS ids FROM touched GROUP BY user_id) AS changes
  WHERE users.tenant_id = $1 AND users.id = changes.user_id
  RETURNING users.id AS "userId", users.version AS "userVersion", changes.ids`;

/** What is there from this source already is left alone. */
export async function addTies(
  { tx, tenantId, emit }: Change,
  { table, column, added }: Ties,
  { userIds, ids }: Pairs,
  source: MembershipSource,
): Promise<void> {
  const touched = await tx.$queryRawUnsafe<Touched[]>(
    `WITH locked AS (
       SELECT id, version FROM users WHERE tenant_id = $1 AND id = ANY($2) FOR NO KEY UPDATE),
     touched AS (
       INSERT INTO ${table} (tenant_id, user_id, ${column}, source, user_version)
       SELECT $1, locked.id, wanted.id, $4, version + 1 FROM locked, unnest($3::text[]) AS wanted (id)
       ON CONFLICT DO NOTHING RETURNING user_id, ${column} AS id)
     ${RAISE_VERSIONS}`,
    tenantId,
    userIds,
    ids,
    source,
  );
  for (const { ids, ...facts } of touched) emit(added(ids, { ...facts, source }));
}

/** Removes what one source gave, or with no `source` what any gave. */
export async function removeTies(
  { tx, tenantId, emit }: Change,
  { table, column, removed }: Ties,
  { userIds, ids }: Pairs,
  source: MembershipSource | undefined,
): Promise<void> {
  const touched = await tx.$queryRawUnsafe<Touched[]>(
    `WITH touched AS (
       DELETE FROM ${table} WHERE tenant_id = $1 AND user_id = ANY($2) AND ${column} = ANY($3)
       AND source = coalesce($4, source) RETURNING user_id, ${column} AS id)
     ${RAISE_VERSIONS}`,
    tenantId,
    userIds,
    ids,
    source ?? null,
  );
  for (const { ids, ...facts } of touched) emit(removed(ids, { ...facts, source }));
}

/** Refuses the first user who is in too many groups, as `userIds.<index>`. */
export async function checkGroupsOfUsers(
  { tx, tenantId }: Change,
  userIds: readonly string[],
): Promise<void> {
  const [full] = await tx.$queryRaw<{ id: string }[]>`
    SELECT user_id AS id FROM group_members
    WHERE tenant_id = ${tenantId} AND user_id = ANY(${userIds}::text[])
    GROUP BY user_id HAVING count(DISTINCT group_id) > ${MAX_GROUPS_OF_USER} LIMIT 1`;
  if (!full) return;
  const problem = `would be in more than ${MAX_GROUPS_OF_USER} groups`;
  throw new InputError(`userIds.${userIds.indexOf(full.id)}`, problem, 'CONFLICT');
}
