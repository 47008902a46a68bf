import { nameKey, type ConfiguredAccess, type ConfiguredGroup } from '@grantlog/accounts';
import type { RoleDefinition } from '@grantlog/accounts';
import type { Transaction } from '@grantlog/database';
import type { ConfigurationStep as Step } from '../configuration.ts';
import { found, under } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { draftGroup, findGroups, insertGroups, removeGroups, writeGroup } from './group-writes.ts';
import type { GroupRecord } from './group-writes.ts';
import { idsByName } from './named.ts';
import { apiCheck, draftRole, findRoles, insertRoles, removeRoles } from './role-writes.ts';
import { writeRole, type RoleRecord } from './role-writes.ts';

interface Named {
  name: string;
}

const byKey = <T extends Named>(list: readonly T[]): Map<string, T> =>
  new Map(list.map((one) => [nameKey(one.name), one]));

function unlisted<T extends Named>(stored: readonly T[], listed: readonly Named[]): T[] {
  const kept = byKey(listed);
  return stored.filter(({ name }) => !kept.has(nameKey(name)));
}

function step(
  action: Step['action'],
  kind: Step['kind'],
  { name }: Named,
  fields: string[] = [],
): Step {
  return { action, kind, id: name, fields };
}

export async function applyRoles(
  change: Change,
  roles: readonly RoleDefinition[],
  prune: boolean,
): Promise<Step[]> {
  const stored = await findRoles(change.tx, change.tenantId);
  const pruned = prune ? unlisted(stored, roles) : [];
  await removeRoles(
    change,
    pruned.map(({ id }) => id),
  );
  const steps = pruned.map((role) => step('delete', 'role', role));
  const existing = byKey(stored);
  const checkApis = await apiCheck(change);
  const created: RoleRecord[] = [];
  for (const [index, role] of roles.entries()) {
    await under(`roles.${index}`, async () => checkApis(role));
    const before = existing.get(nameKey(role.name));
    if (!before) created.push(draftRole(change, role));
    const fields = before ? await writeRole(change, before, role) : [];
    steps.push(step(before ? 'update' : 'create', 'role', role, fields));
  }
  await under('roles', () => insertRoles(change, created));
  return steps;
}

/** Deletes nothing, and leaves the quota to the caller: see `pruneGroups`. */
export async function applyGroups(
  change: Change,
  groups: readonly ConfiguredGroup[],
): Promise<Step[]> {
  const existing = byKey(await findGroups(change.tx, change.tenantId));
  const idsOfRoles = await idsByName(change, 'role');
  const steps: Step[] = [];
  const created: GroupRecord[] = [];
  for (const [index, { roles, ...described }] of groups.entries()) {
    const roleIds = roles.map((name, at) =>
      found(idsOfRoles.get(nameKey(name)), 'role', `groups.${index}.roles.${at}`),
    );
    const group = { ...described, roleIds: [...new Set(roleIds)] };
    const before = existing.get(nameKey(group.name));
    if (!before) created.push(draftGroup(change, group));
    const changed = before ? await writeGroup(change, before, group) : [];
    const fields = changed.map((field) => (field === 'roleIds' ? 'roles' : field));
    steps.push(step(before ? 'update' : 'create', 'group', group, fields));
  }
  await insertGroups(change, created);
  return steps;
}

/** Comes after the clients, so that one file can take a group from its clients and delete it. */
export async function pruneGroups(change: Change, groups: readonly Named[]): Promise<Step[]> {
  const pruned = unlisted(await findGroups(change.tx, change.tenantId), groups);
  await removeGroups(change, pruned, 'groups');
  return pruned.map((group) => step('delete', 'group', group));
}

interface ExportedAccess extends ConfiguredAccess {
  groupNames: ReadonlyMap<string, string>;
}

const byName = (one: Named, other: Named): number => (one.name < other.name ? -1 : 1);

/** With no role and no group there are no lists, so that the first release can read the file. */
export async function exportAccess(tx: Transaction, tenantId: string): Promise<ExportedAccess> {
  const roles = (await findRoles(tx, tenantId)).sort(byName);
  const groups = (await findGroups(tx, tenantId)).sort(byName);
  const groupNames = new Map(groups.map(({ id, name }) => [id, name]));
  if (roles.length + groups.length === 0)
    return { roles: undefined, groups: undefined, groupNames };
  const roleNames = new Map(roles.map(({ id, name }) => [id, name]));
  return {
    groupNames,
    roles: roles.map(({ name, description, permissions }) => ({ name, description, permissions })),
    groups: groups.map(({ name, description, roleIds }) => ({
      name,
      description,
      roles: roleIds.flatMap((id) => roleNames.get(id) ?? []).sort(),
    })),
  };
}
