import { parseGroup } from '@grantlog/accounts';
import type { Author, Context } from '../context.ts';
import { pageOf, type PageRequest } from '../paging.ts';
import { lookupKey } from '../rows.ts';
import { changeTenant } from '../tenants/change.ts';
import { checkGroupQuota, definitionOfGroup, draftGroup, existingGroup } from './group-writes.ts';
import { findGroups, insertGroups, removeGroups, writeGroup } from './group-writes.ts';
import type { GroupRecord } from './group-writes.ts';
import { checkAllExist, checkNameFree, matchingName, type NameFilter } from './named.ts';

interface GroupFilter extends NameFilter {
  /** Only those that have this role. */
  roleId?: string | undefined;
}

/** Named sets of users, who have the group's roles. */
export interface Groups {
  /** Takes a `GroupDefinition`. */
  create(tenantId: string, input: object, author: Author): Promise<GroupRecord>;
  /** Those that exist, in no order. */
  getMany(tenantId: string, ids: readonly string[]): Promise<GroupRecord[]>;
  list(tenantId: string, page: PageRequest, filter?: GroupFilter): Promise<GroupRecord[]>;
  update(tenantId: string, id: string, patch: object, author: Author): Promise<GroupRecord>;
  /** Refused while a client is limited to the group. */
  delete(tenantId: string, id: string, author: Author): Promise<void>;
}

export function groupsOf(context: Context): Groups {
  const { database } = context;
  return {
    create: (tenantId, input, author) =>
      changeTenant(context, tenantId, author, async (change) => {
        const group = draftGroup(change, parseGroup({}, input));
        await checkNameFree(change, 'group', group.name);
        await checkAllExist(change, 'role', 'roleIds', group.roleIds);
        await insertGroups(change, [group]);
        await checkGroupQuota(change);
        return group;
      }),
    getMany: async (tenantId, ids) =>
      findGroups(await database.prisma(), tenantId, { where: { id: { in: ids.map(lookupKey) } } }),
    async list(tenantId, page, { roleId, ...filter } = {}) {
      const roles = roleId === undefined ? undefined : { some: { roleId: lookupKey(roleId) } };
      const query = pageOf({ ...matchingName(filter), roles }, page);
      return findGroups(await database.prisma(), tenantId, query);
    },
    update: (tenantId, id, patch, author) =>
      changeTenant(context, tenantId, author, async (change) => {
        const before = await existingGroup(change, id);
        const group = parseGroup(definitionOfGroup(before), patch);
        await checkNameFree(change, 'group', group.name, id);
        await checkAllExist(change, 'role', 'roleIds', group.roleIds);
        await writeGroup(change, before, group);
        return { ...before, description: undefined, ...group };
      }),
    delete: (tenantId, id, author) =>
      changeTenant(context, tenantId, author, async (change) =>
        removeGroups(change, [await existingGroup(change, id)], 'id'),
      ),
  };
}
