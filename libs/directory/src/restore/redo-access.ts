import { nameKey } from '@grantlog/accounts';
import type { EventData, GrantlogEvent } from '@grantlog/events';
import { GROUP_TIES, ROLE_TIES, type Ties } from '../access/membership-writes.ts';
import { demoteAdminAgain } from './redo-admins.ts';
import type { Redo } from './redo.ts';

const ROW = 'tenant_id = $1 AND id = $2';
const RESTRICT = `
  UPDATE tenants SET settings = jsonb_set(settings, '{restrictedScopes}', (
    SELECT jsonb_agg(DISTINCT scope)
    FROM jsonb_array_elements(coalesce(settings -> 'restrictedScopes', '[]') || $2::jsonb) AS scope))
  WHERE id = $1 AND NOT coalesce(settings -> 'restrictedScopes', '[]') @> $2::jsonb`;
const DROP_LISTS = `UPDATE users SET claims = claims - 'groups' - 'roles' WHERE ${ROW} AND version < $3`;

/** A row that was made after the removal has a higher version, so the order of events is free. */
function untie(
  { table, column }: Ties,
  what: string,
  ids: string[],
  { userId, userVersion, source }: Omit<EventData<'grantlog.role.unassigned.v1'>, 'roleIds'>,
): Redo {
  return {
    note: `user ${userId}: ${what} ${ids.join(', ')} again`,
    sql: `DELETE FROM ${table} WHERE tenant_id = $1 AND user_id = $2 AND ${column} = ANY($3)
      AND user_version < $4 AND source = coalesce($5, source)`,
    values: [userId, ids, userVersion, source ?? null],
  };
}

/** Apps give access by name, and the log has no names, so the old one cannot stay. */
function unname(kind: 'role' | 'group', id: string, changed: string[], eventId: string): Redo[] {
  if (!changed.includes('name')) return [];
  const name = `renamed-${eventId}`;
  const sql = `UPDATE ${kind}s SET name = $3, name_key = $4 WHERE ${ROW} AND name <> $3`;
  const note = `${kind} ${id}: named ${name}, because its new name is lost. Rename it`;
  return [{ note, sql, values: [id, name, nameKey(name)] }];
}

/**
 * How to take again the access that a change took away. What else it did stays lost, so unlike
 * `redoOf` this does not stand for the whole change.
 */
export function accessRedosOf({ id: eventId, type, data }: GrantlogEvent): Redo[] {
  switch (type) {
    case 'grantlog.membership.removed.v1':
      return [untie(GROUP_TIES, 'removed from group', data.groupIds, data)];
    case 'grantlog.role.unassigned.v1':
      return [untie(ROLE_TIES, 'lost role', data.roleIds, data)];
    case 'grantlog.user.updated.v1': {
      if (!data.changed.includes('claims') || data.userVersion === undefined) return [];
      const note = `user ${data.userId}: a change of claims is lost, so any groups and roles among them were removed. Repeat it`;
      return [{ note, sql: DROP_LISTS, values: [data.userId, data.userVersion] }];
    }
    case 'grantlog.role.updated.v1': {
      const { roleId, removedScopes, changed } = data;
      const note = `role ${roleId}: lost ${removedScopes.join(', ')} again, for every API`;
      const sql =
        'DELETE FROM role_permissions WHERE tenant_id = $1 AND role_id = $2 AND scope = ANY($3)';
      return [
        { note, sql, values: [roleId, removedScopes] },
        ...unname('role', roleId, changed, eventId),
      ];
    }
    case 'grantlog.group.updated.v1': {
      const { groupId, removedRoleIds, changed } = data;
      const note = `group ${groupId}: lost role ${removedRoleIds.join(', ')} again`;
      const sql =
        'DELETE FROM group_roles WHERE tenant_id = $1 AND group_id = $2 AND role_id = ANY($3)';
      return [
        { note, sql, values: [groupId, removedRoleIds] },
        ...unname('group', groupId, changed, eventId),
      ];
    }
    case 'grantlog.admin.assigned.v1':
      return [demoteAdminAgain(data)];
    case 'grantlog.api.deleted.v1': {
      const note = `API ${data.resource}: roles lost their permissions for it again`;
      const sql = 'DELETE FROM role_permissions WHERE tenant_id = $1 AND resource = $2';
      return [{ note, sql, values: [data.resource] }];
    }
    case 'grantlog.tenant.updated.v1': {
      const scopes = data.restrictedScopes;
      if (!scopes) return [];
      const note = `restricted ${scopes.join(', ')} again`;
      return [{ note, sql: RESTRICT, values: [JSON.stringify(scopes)] }];
    }
    default:
      return [];
  }
}
