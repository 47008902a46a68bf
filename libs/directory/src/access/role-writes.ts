import { MAX_ROLES, scopesTakenAway, type RoleDefinition } from '@grantlog/accounts';
import type { Prisma, Row, Transaction } from '@grantlog/database';
import { changedFields } from '@grantlog/input';
import { randomId } from '@grantlog/keys';
import { listed, type Listed } from '../paging.ts';
import { checkQuota, found } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { namedColumns } from './named.ts';
import { raiseAccessVersion } from './version.ts';

export interface RoleRecord extends RoleDefinition, Listed {
  id: string;
}

export const definitionOfRole = ({
  name,
  description,
  permissions,
}: RoleRecord): RoleDefinition => ({
  name,
  description,
  permissions,
});

export async function findRoles(
  tx: Transaction,
  tenantId: string,
  query: Pick<Prisma.RoleFindManyArgs, 'where' | 'orderBy' | 'take'> = {},
): Promise<RoleRecord[]> {
  const rows = await tx.role.findMany({ ...query, where: { ...query.where, tenantId } });
  if (rows.length === 0) return [];
  const permissions = await tx.rolePermission.findMany({
    where: { tenantId, roleId: { in: rows.map(({ id }) => id) } },
    orderBy: { position: 'asc' },
  });
  const byRole = Map.groupBy(permissions, ({ roleId }) => roleId);
  return rows.map((row) => ({
    ...listed(row),
    id: row.id,
    name: row.name,
    description: row.description ?? undefined,
    permissions: (byRole.get(row.id) ?? []).map(({ scope, resource }) =>
      resource === null ? { scope } : { scope, resource },
    ),
  }));
}

/** Gives a check that each permission for one API names an API that is defined. */
export async function apiCheck({ tx, tenantId }: Change): Promise<(role: RoleDefinition) => void> {
  const rows = await tx.api.findMany({ where: { tenantId }, select: { id: true } });
  const apis = new Map(rows.map((row) => [row.id, row]));
  return ({ permissions }) => {
    for (const [index, { resource }] of permissions.entries()) {
      if (resource !== undefined) found(apis.get(resource), 'API', `permissions.${index}.resource`);
    }
  };
}

function permissionRows(tenantId: string, { id, permissions }: RoleRecord): Row.RolePermission[] {
  return permissions.map(({ scope, resource = null }, position) => ({
    tenantId,
    roleId: id,
    position,
    scope,
    resource,
  }));
}

export function draftRole({ now }: Change, role: RoleDefinition): RoleRecord {
  const id = randomId();
  return { ...role, id, ...listed({ id, createdAt: now }) };
}

/** The caller has checked that the names are free and that the APIs exist. */
export async function insertRoles(change: Change, roles: readonly RoleRecord[]): Promise<void> {
  if (roles.length === 0) return;
  const { tx, tenantId, configVersion } = change;
  checkQuota((await tx.role.count({ where: { tenantId } })) + roles.length, MAX_ROLES, 'roles');
  await tx.role.createMany({
    data: roles.map((role) => ({
      ...namedColumns(role),
      tenantId,
      id: role.id,
      createdAt: role.createdAt,
    })),
  });
  await tx.rolePermission.createMany({
    data: roles.flatMap((role) => permissionRows(tenantId, role)),
  });
  for (const { id } of roles) {
    change.emit({ type: 'grantlog.role.created.v1', data: { roleId: id, configVersion } });
  }
}

/** Returns the names of the fields that changed. The caller checks as for `insertRoles`. */
export async function writeRole(
  change: Change,
  before: RoleRecord,
  role: RoleDefinition,
): Promise<string[]> {
  const { tx, tenantId, configVersion } = change;
  const roleId = before.id;
  const changed = changedFields(definitionOfRole(before), role);
  if (changed.length === 0) return changed;
  await tx.role.updateMany({ where: { tenantId, id: roleId }, data: namedColumns(role) });
  if (changed.includes('permissions')) {
    await tx.rolePermission.deleteMany({ where: { tenantId, roleId } });
    await tx.rolePermission.createMany({ data: permissionRows(tenantId, { ...before, ...role }) });
  }
  await raiseAccessVersion(change);
  const removedScopes = scopesTakenAway(before.permissions, role.permissions);
  const data = { roleId, changed, removedScopes, configVersion };
  change.emit({ type: 'grantlog.role.updated.v1', data });
  return changed;
}

export async function removeRoles(change: Change, ids: readonly string[]): Promise<void> {
  if (ids.length === 0) return;
  const { tx, tenantId, configVersion } = change;
  await tx.role.deleteMany({ where: { tenantId, id: { in: [...ids] } } });
  await raiseAccessVersion(change);
  for (const roleId of ids) {
    change.emit({ type: 'grantlog.role.deleted.v1', data: { roleId, configVersion } });
  }
}

/** Comes before an API's deletion. */
export async function removePermissionsFor(change: Change, resource: string): Promise<void> {
  const { tx, tenantId } = change;
  const { count } = await tx.rolePermission.deleteMany({ where: { tenantId, resource } });
  if (count > 0) await raiseAccessVersion(change);
}
