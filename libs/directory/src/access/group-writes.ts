import { MAX_GROUPS, type GroupDefinition } from '@grantlog/accounts';
import type { Prisma, Row, Transaction } from '@grantlog/database';
import { changedFields, InputError } from '@grantlog/input';
import { randomId } from '@grantlog/keys';
import { listed, type Listed } from '../paging.ts';
import { checkQuota, found, lookupKey } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { namedColumns } from './named.ts';
import { raiseAccessVersion } from './version.ts';

const CLIENTS_NAMED = 10;

export interface GroupRecord extends GroupDefinition, Listed {
  id: string;
}

/** A group's roles have no order, so they are sorted for comparing. */
export function definitionOfGroup({
  name,
  description,
  roleIds,
}: GroupDefinition): GroupDefinition {
  return { name, description, roleIds: roleIds.toSorted() };
}

export async function findGroups(
  tx: Transaction,
  tenantId: string,
  query: Pick<Prisma.GroupFindManyArgs, 'where' | 'orderBy' | 'take'> = {},
): Promise<GroupRecord[]> {
  const rows = await tx.group.findMany({ ...query, where: { ...query.where, tenantId } });
  if (rows.length === 0) return [];
  const roles = await tx.groupRole.findMany({
    where: { tenantId, groupId: { in: rows.map(({ id }) => id) } },
  });
  const byGroup = Map.groupBy(roles, ({ groupId }) => groupId);
  return rows.map((row) => ({
    ...listed(row),
    id: row.id,
    name: row.name,
    description: row.description ?? undefined,
    roleIds: (byGroup.get(row.id) ?? []).map(({ roleId }) => roleId),
  }));
}

export async function existingGroup({ tx, tenantId }: Change, id: string): Promise<GroupRecord> {
  const [group] = await findGroups(tx, tenantId, { where: { id: lookupKey(id) } });
  return found(group, 'group');
}

function roleRows(tenantId: string, { id, roleIds }: GroupRecord): Row.GroupRole[] {
  return roleIds.map((roleId) => ({ tenantId, groupId: id, roleId }));
}

export function draftGroup({ now }: Change, group: GroupDefinition): GroupRecord {
  const id = randomId();
  return { ...group, id, ...listed({ id, createdAt: now }) };
}

export async function checkGroupQuota({ tx, tenantId }: Change): Promise<void> {
  checkQuota(await tx.group.count({ where: { tenantId } }), MAX_GROUPS, 'groups');
}

/** The caller has checked that the names are free and that the roles exist, and sees to the quota. */
export async function insertGroups(change: Change, groups: readonly GroupRecord[]): Promise<void> {
  if (groups.length === 0) return;
  const { tx, tenantId, configVersion } = change;
  await tx.group.createMany({
    data: groups.map((group) => ({
      ...namedColumns(group),
      tenantId,
      id: group.id,
      createdAt: group.createdAt,
    })),
  });
  await tx.groupRole.createMany({ data: groups.flatMap((group) => roleRows(tenantId, group)) });
  for (const { id, roleIds } of groups) {
    const data = { groupId: id, roleIds: [...roleIds], configVersion };
    change.emit({ type: 'grantlog.group.created.v1', data });
  }
}

/** Returns the names of the fields that changed. The caller checks as for `insertGroups`. */
export async function writeGroup(
  change: Change,
  before: GroupRecord,
  group: GroupDefinition,
): Promise<string[]> {
  const { tx, tenantId, configVersion } = change;
  const groupId = before.id;
  const changed = changedFields(definitionOfGroup(before), definitionOfGroup(group));
  if (changed.length === 0) return changed;
  await tx.group.updateMany({ where: { tenantId, id: groupId }, data: namedColumns(group) });
  if (changed.includes('roleIds')) {
    await tx.groupRole.deleteMany({ where: { tenantId, groupId } });
    await tx.groupRole.createMany({ data: roleRows(tenantId, { ...before, ...group }) });
  }
  await raiseAccessVersion(change);
  const addedRoleIds = group.roleIds.filter((id) => !before.roleIds.includes(id));
  const removedRoleIds = before.roleIds.filter((id) => !group.roleIds.includes(id));
  const data = { groupId, changed, addedRoleIds, removedRoleIds, configVersion };
  change.emit({ type: 'grantlog.group.updated.v1', data });
  return changed;
}

/** Taking a client's last group from it would open it to everyone, so that is never done unasked. */
async function refuseIfClientsNeed(
  { tx, tenantId }: Change,
  groups: readonly GroupRecord[],
  field: string,
): Promise<void> {
  const uses = await tx.$queryRaw<{ groupId: string; clientIds: string[] }[]>`
    SELECT allowed.id AS "groupId", array_agg(clients.id ORDER BY clients.id) AS "clientIds"
    FROM clients, jsonb_array_elements_text(settings -> 'allowedGroupIds') AS allowed (id)
    WHERE tenant_id = ${tenantId} AND allowed.id = ANY(${groups.map(({ id }) => id)}::text[])
    GROUP BY allowed.id ORDER BY allowed.id LIMIT 1`;
  for (const { groupId, clientIds } of uses) {
    const name = JSON.stringify(groups.find(({ id }) => id === groupId)?.name);
    const others = clientIds.length - CLIENTS_NAMED;
    const named =
      clientIds.slice(0, CLIENTS_NAMED).join(', ') + (others > 0 ? ` and ${others} more` : '');
    const problem = `would delete the group ${name}, to which these clients are limited: ${named}`;
    throw new InputError(field, problem, 'CONFLICT');
  }
}

/** A refusal is reported under `field`. */
export async function removeGroups(
  change: Change,
  groups: readonly GroupRecord[],
  field: string,
): Promise<void> {
  if (groups.length === 0) return;
  const { tx, tenantId, configVersion } = change;
  await refuseIfClientsNeed(change, groups, field);
  await tx.group.deleteMany({ where: { tenantId, id: { in: groups.map(({ id }) => id) } } });
  await raiseAccessVersion(change);
  for (const { id } of groups) {
    change.emit({ type: 'grantlog.group.deleted.v1', data: { groupId: id, configVersion } });
  }
}
