import type { Prisma, Row } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import type { Role } from '@grantlog/tenancy';
import type { Author, Context } from '../context.ts';
import { containing, listed, placeOf, type Listed, type PageRequest } from '../paging.ts';
import { checkQuota, found, lookupKey, stored } from '../rows.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import { lockUser, userRecordOf, type UserRecord } from '../users/record.ts';
import { refuseLastAdmin } from './last-admin.ts';
import { CONSOLE_LIMITS } from './limits.ts';

export interface AdminRecord extends Listed {
  /** The user's stored id. */
  id: string;
  role: Role;
  user: UserRecord;
}

interface AdminFilter {
  /** Part of an e-mail address, a username or a name, in any case. */
  search?: string | undefined;
  role?: Role | undefined;
}

type Assign = (tenantId: string, id: string, role: Role, author: Author) => Promise<AdminRecord>;

/** The users who have a role in the console. Nothing else gives one. */
export interface Admins {
  list(tenantId: string, page: PageRequest, filter: AdminFilter): Promise<AdminRecord[]>;
  /** Those of these users who have a role, in no order. */
  getMany(tenantId: string, ids: readonly string[]): Promise<AdminRecord[]>;
  add: Assign;
  /** Never gives a role to a user who has none, so a form that was left open undoes no removal. */
  changeRole: Assign;
  /** Also ends the user's console sessions. */
  remove(tenantId: string, id: string, author: Author): Promise<void>;
}

function recordOf({ role, createdAt }: Row.ConsoleAdmin, user: Row.User): AdminRecord {
  const { id } = user;
  return { ...listed({ createdAt, id }), id, role: stored<Role>(role), user: userRecordOf(user) };
}

function matching({ search, role }: AdminFilter): Prisma.ConsoleAdminWhereInput {
  if (!search) return { role };
  const text = containing(search);
  return { role, user: { OR: [{ email: text }, { username: text }, { name: text }] } };
}

function following(position: string | undefined): Prisma.ConsoleAdminWhereInput {
  if (position === undefined) return {};
  const { time, id } = placeOf(position);
  return { OR: [{ createdAt: { gt: time } }, { createdAt: time, userId: { gt: id } }] };
}

async function add(change: Change, id: string, role: Role): Promise<AdminRecord> {
  const { tx, tenantId, now, emit, configVersion } = change;
  const user = await lockUser(tx, tenantId, id);
  if (await tx.consoleAdmin.findFirst({ where: { tenantId, userId: id } })) {
    throw new InputError('id', 'names a user who has a role in the console already', 'CONFLICT');
  }
  const count = await tx.consoleAdmin.count({ where: { tenantId } });
  checkQuota(count + 1, CONSOLE_LIMITS.maxAdmins, 'admins');
  emit({ type: 'grantlog.admin.assigned.v1', data: { userId: id, role, configVersion } });
  const data = { tenantId, userId: id, role, createdAt: now };
  return recordOf(await tx.consoleAdmin.create({ data }), user);
}

async function lockAdmin(
  { tx, tenantId }: Change,
  id: string,
): Promise<{ user: Row.User; admin: Row.ConsoleAdmin }> {
  const user = await lockUser(tx, tenantId, id);
  const admin = await tx.consoleAdmin.findFirst({ where: { tenantId, userId: id } });
  return { user, admin: found(admin, 'admin') };
}

async function changeRole(change: Change, userId: string, role: Role): Promise<AdminRecord> {
  const { tx, tenantId, emit, configVersion } = change;
  const { user, admin } = await lockAdmin(change, userId);
  if (admin.role === role) return recordOf(admin, user);
  await refuseLastAdmin(tx, user);
  const data = { userId, role, previousRole: admin.role, configVersion };
  emit({ type: 'grantlog.admin.assigned.v1', data });
  await tx.consoleAdmin.updateMany({ where: { tenantId, userId }, data: { role } });
  return recordOf({ ...admin, role }, user);
}

async function remove(change: Change, userId: string): Promise<void> {
  const { tx, tenantId, emit, configVersion } = change;
  const { user, admin } = await lockAdmin(change, userId);
  await refuseLastAdmin(tx, user);
  emit({ type: 'grantlog.admin.removed.v1', data: { userId, role: admin.role, configVersion } });
  await tx.consoleAdmin.deleteMany({ where: { tenantId, userId } });
}

export function adminsOf(context: Context): Admins {
  async function find(where: Prisma.ConsoleAdminWhereInput, take?: number): Promise<AdminRecord[]> {
    const prisma = await context.database.prisma();
    const orderBy = [{ createdAt: 'asc' } as const, { userId: 'asc' } as const];
    const rows = await prisma.consoleAdmin.findMany({
      where,
      orderBy,
      take,
      include: { user: true },
    });
    // Prisma reads the users in a second query, before which one may have been erased.
    return rows.flatMap((row) => (row.user ? [recordOf(row, row.user)] : []));
  }
  return {
    list: async (tenantId, { limit, after }, filter) =>
      find({ ...matching(filter), ...following(after), tenantId }, limit),
    getMany: (tenantId, ids) => find({ tenantId, userId: { in: ids.map(lookupKey) } }),
    add: (tenantId, id, role, author) =>
      changeTenant(context, tenantId, author, (change) => add(change, id, role)),
    changeRole: (tenantId, id, role, author) =>
      changeTenant(context, tenantId, author, (change) => changeRole(change, id, role)),
    remove: (tenantId, id, author) =>
      changeTenant(context, tenantId, author, (change) => remove(change, id)),
  };
}
