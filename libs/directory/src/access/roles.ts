import { parseRole } from '@grantlog/accounts';
import type { Author, Context } from '../context.ts';
import { pageOf, type PageRequest } from '../paging.ts';
import { found, lookupKey } from '../rows.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import { checkNameFree, matchingName, type NameFilter } from './named.ts';
import { apiCheck, definitionOfRole, draftRole, findRoles, insertRoles } from './role-writes.ts';
import { removeRoles, writeRole, type RoleRecord } from './role-writes.ts';

/** Named sets of permissions. */
export interface Roles {
  /** Takes a `RoleDefinition`. */
  create(tenantId: string, input: object, author: Author): Promise<RoleRecord>;
  /** Those that exist, in no order. */
  getMany(tenantId: string, ids: readonly string[]): Promise<RoleRecord[]>;
  list(tenantId: string, page: PageRequest, filter?: NameFilter): Promise<RoleRecord[]>;
  update(tenantId: string, id: string, patch: object, author: Author): Promise<RoleRecord>;
  /** Also takes it from every group and user. */
  delete(tenantId: string, id: string, author: Author): Promise<void>;
}

async function existingRole({ tx, tenantId }: Change, id: string): Promise<RoleRecord> {
  const [role] = await findRoles(tx, tenantId, { where: { id: lookupKey(id) } });
  return found(role, 'role');
}

export function rolesOf(context: Context): Roles {
  const { database } = context;
  return {
    create: (tenantId, input, author) =>
      changeTenant(context, tenantId, author, async (change) => {
        const role = draftRole(change, parseRole({}, input));
        await checkNameFree(change, 'role', role.name);
        (await apiCheck(change))(role);
        await insertRoles(change, [role]);
        return role;
      }),
    getMany: async (tenantId, ids) =>
      findRoles(await database.prisma(), tenantId, { where: { id: { in: ids.map(lookupKey) } } }),
    list: async (tenantId, page, filter = {}) =>
      findRoles(await database.prisma(), tenantId, pageOf(matchingName(filter), page)),
    update: (tenantId, id, patch, author) =>
      changeTenant(context, tenantId, author, async (change) => {
        const before = await existingRole(change, id);
        const role = parseRole(definitionOfRole(before), patch);
        await checkNameFree(change, 'role', role.name, id);
        (await apiCheck(change))(role);
        await writeRole(change, before, role);
        return { ...before, description: undefined, ...role };
      }),
    delete: (tenantId, id, author) =>
      changeTenant(context, tenantId, author, async (change) =>
        removeRoles(change, [(await existingRole(change, id)).id]),
      ),
  };
}
