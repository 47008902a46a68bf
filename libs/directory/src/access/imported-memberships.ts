import { MAX_GROUPS, nameKey, type MembershipNames } from '@grantlog/accounts';
import { InputError } from '@grantlog/input';
import type { Context } from '../context.ts';
import { found } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { draftGroup, insertGroups, type GroupRecord } from './group-writes.ts';
import { GROUP_TIES, ROLE_TIES, type Ties } from './membership-writes.ts';
import { idsByName } from './named.ts';

/** Gathers the groups and roles of many new users, and stores them in a few statements. */
export interface MembershipImport {
  /**
   * Does no I/O. Throws an `InputError`, and keeps nothing of this user, if a role does not exist
   * or their new groups would exceed the tenant's limit. The caller may go on with other users.
   */
  add(userId: string, names: MembershipNames): void;
  /** The names of the groups that `write` makes. */
  newGroupNames(): string[];
  /** Makes the missing groups, and the memberships. Call it once the users are inserted. */
  write(): Promise<void>;
}

type IdsByUser = Map<string, string[]>;

// The events have no userVersion, since no replica can hold a copy of a new user.
async function insertTies(
  { tx, tenantId, emit }: Change,
  { table, column, added }: Ties,
  byUser: IdsByUser,
): Promise<void> {
  if (byUser.size === 0) return;
  await tx.$executeRawUnsafe(
    `INSERT INTO ${table} (tenant_id, user_id, ${column}, source, user_version)
     SELECT $1, user_id, id, 'import', 0 FROM unnest($2::text[], $3::text[]) AS pair (user_id, id)`,
    tenantId,
    [...byUser].flatMap(([userId, ids]) => ids.map(() => userId)),
    [...byUser.values()].flat(),
  );
  for (const [userId, ids] of byUser) emit(added(ids, { userId, source: 'import' }));
}

/** `all` are the names that will be added, each from `parseMembershipNames`. */
export async function beginMembershipImport(
  change: Change,
  all: readonly MembershipNames[],
): Promise<MembershipImport> {
  const { tx, tenantId } = change;
  const groupNames = all.flatMap(({ groups }) => groups);
  const groupIds = await idsByName(change, 'group', groupNames);
  const roleIds = await idsByName(
    change,
    'role',
    all.flatMap(({ roles }) => roles),
  );
  const groupCount = groupNames.length > 0 ? await tx.group.count({ where: { tenantId } }) : 0;
  const newGroups: GroupRecord[] = [];
  const groupsByUser: IdsByUser = new Map();
  const rolesByUser: IdsByUser = new Map();

  function groupIdOf([key, name]: [string, string]): string {
    const known = groupIds.get(key);
    if (known !== undefined) return known;
    const group = draftGroup(change, { name, roleIds: [] });
    newGroups.push(group);
    groupIds.set(key, group.id);
    return group.id;
  }

  return {
    add(userId, names) {
      const roles = names.roles.map((name, index) =>
        found(roleIds.get(nameKey(name)), 'role', `roles.${index}`),
      );
      // Reversed, so that the first spelling of a name is the one that stays.
      const groups = [...new Map(names.groups.toReversed().map((name) => [nameKey(name), name]))];
      const missing = groups.filter(([key]) => !groupIds.has(key)).length;
      if (missing > 0 && groupCount + newGroups.length + missing > MAX_GROUPS) {
        const problem = `would exceed the tenant's quota of ${MAX_GROUPS} groups`;
        throw new InputError('groups', problem, 'CONFLICT');
      }
      if (groups.length > 0) groupsByUser.set(userId, groups.map(groupIdOf));
      if (roles.length > 0) rolesByUser.set(userId, [...new Set(roles)]);
    },
    newGroupNames: () => newGroups.map(({ name }) => name),
    async write() {
      await insertGroups(change, newGroups);
      await insertTies(change, GROUP_TIES, groupsByUser);
      await insertTies(change, ROLE_TIES, rolesByUser);
    },
  };
}

const NAMES = `
  SELECT owner.id,
    array(SELECT name FROM groups WHERE tenant_id = $1 AND id IN (
      SELECT group_id FROM group_members WHERE tenant_id = $1 AND user_id = owner.id)
      ORDER BY name COLLATE "C") AS groups,
    array(SELECT name FROM roles WHERE tenant_id = $1 AND id IN (
      SELECT role_id FROM user_roles WHERE tenant_id = $1 AND user_id = owner.id)
      ORDER BY name COLLATE "C") AS roles
  FROM unnest($2::text[]) AS owner (id)`;

/** What an export writes of each of these users: their groups and their direct roles. */
export async function membershipNamesOf(
  { database }: Context,
  tenantId: string,
  userIds: readonly string[],
): Promise<Map<string, MembershipNames>> {
  const { rows } = await database.pool.query<MembershipNames & { id: string }>(NAMES, [
    tenantId,
    userIds,
  ]);
  return new Map(rows.map(({ id, ...names }) => [id, names]));
}
