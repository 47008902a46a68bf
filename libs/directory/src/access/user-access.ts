import type { UserAccess } from '@grantlog/accounts';
import type { Context } from '../context.ts';
import { lookupKey } from '../rows.ts';
import { USER_COLUMNS, userOf, type UserRow } from '../users/record.ts';

// One statement sees one moment of every table, so the versions fit what is read with them. Each
// step follows a primary key, and needs no Prisma in the OAuth services.
const USER_ACCESS = `
  WITH own_groups AS (SELECT group_id FROM group_members WHERE tenant_id = $1 AND user_id = $2),
    own_roles AS (
      SELECT role_id FROM user_roles WHERE tenant_id = $1 AND user_id = $2
      UNION
      SELECT role_id FROM group_roles
      WHERE tenant_id = $1 AND group_id = ANY(array(SELECT group_id FROM own_groups)))
  SELECT ${USER_COLUMNS},
    (SELECT access_version FROM tenants WHERE id = $1) AS "accessVersion",
    (SELECT coalesce(json_agg(json_build_object('id', id, 'name', name) ORDER BY name COLLATE "C"), '[]')
     FROM groups WHERE tenant_id = $1 AND id = ANY(array(SELECT group_id FROM own_groups))) AS groups,
    array(SELECT name FROM roles WHERE tenant_id = $1 AND id = ANY(array(SELECT role_id FROM own_roles))
     ORDER BY name COLLATE "C") AS roles,
    (SELECT coalesce(json_strip_nulls(json_agg(given)), '[]') FROM (
       SELECT DISTINCT scope, resource FROM role_permissions
       WHERE tenant_id = $1 AND role_id = ANY(array(SELECT role_id FROM own_roles))) AS given) AS permissions
  FROM users WHERE tenant_id = $1 AND id = $2`;

export async function loadUserAccess(
  { database }: Context,
  tenantId: string,
  userId: string,
): Promise<UserAccess | undefined> {
  const { rows } = await database.pool.query<UserRow & Omit<UserAccess, 'user'>>(USER_ACCESS, [
    tenantId,
    lookupKey(userId),
  ]);
  const [row] = rows;
  if (!row) return undefined;
  const { version, accessVersion, groups, roles, permissions } = row;
  return { user: userOf(row), version, accessVersion, groups, roles, permissions };
}
