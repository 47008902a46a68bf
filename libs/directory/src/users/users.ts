import { loginKey, parseNewUser, parseUserFields } from '@grantlog/accounts';
import type { Prisma } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import type { Author, Context } from '../context.ts';
import { containing, pageOf, type PageRequest } from '../paging.ts';
import { found, lookupKey, under } from '../rows.ts';
import { changeTenant, type Change } from '../tenants/change.ts';
import {
  changeAccess,
  disable,
  enable,
  revokeAll,
  settingPassword,
  type Decide,
} from './access.ts';
import { createUsers, withHash, type HashedUser } from './creation.ts';
import { exportPage, type ExportPage, type ExportRequest } from './export.ts';
import type { ImportReport } from './import-plan.ts';
import { importBatch } from './import.ts';
import { userRecordOf, type UserRecord } from './record.ts';
import { searchUsers } from './search.ts';
import { createTransferTurns } from './transfer-turns.ts';
import { eraseUser, writeProfile } from './writes.ts';

export interface UserFilter {
  /** Part of an e-mail address, a username or a name, in any case. */
  search?: string | undefined;
  /** A whole e-mail address or username, found by an index. */
  login?: string | undefined;
  disabled?: boolean | undefined;
  /** Only the members of this group. */
  groupId?: string | undefined;
  /** Only those who have this role directly. */
  roleId?: string | undefined;
}

type UserChange = (tenantId: string, id: string, author: Author) => Promise<UserRecord>;

/** A user is named by their stored id, which `storedUserId` gives for a sub. */
export interface Users {
  /** Takes a `Profile`, a `password`, `passwordHash` or `withoutPassword`, `id` and `disabled`. */
  create(tenantId: string, input: object, author: Author): Promise<UserRecord>;
  /** Creates all of them or none. A mistake is reported under `users.<index>`. */
  import(tenantId: string, inputs: readonly object[], author: Author): Promise<UserRecord[]>;
  /** Creates the good rows, leaves users who exist as they are, and reports the rest. */
  importBatch(
    tenantId: string,
    batch: { users: unknown; dryRun: boolean },
    author: Author,
  ): Promise<ImportReport>;
  export(tenantId: string, request: ExportRequest, author: Author): Promise<ExportPage>;
  get(tenantId: string, id: string): Promise<UserRecord | undefined>;
  /** Those that exist, in no order. */
  getMany(tenantId: string, ids: readonly string[]): Promise<UserRecord[]>;
  list(tenantId: string, page: PageRequest, filter?: UserFilter): Promise<UserRecord[]>;
  update(tenantId: string, id: string, patch: object, author: Author): Promise<UserRecord>;
  /** Also revokes the user's tokens and sessions, unless `revoke` is false. */
  setPassword(
    tenantId: string,
    id: string,
    input: { password: string; revoke?: boolean | null | undefined },
    author: Author,
  ): Promise<UserRecord>;
  /** Also revokes the user's tokens and sessions, for good. */
  disable: UserChange;
  enable: UserChange;
  /** Revokes the user's tokens and sessions. */
  revokeAll: UserChange;
  /** Keeps nothing but the id. */
  erase(tenantId: string, id: string, author: Author): Promise<void>;
}

const MAX_IMPORT = 200;

function matching({ search, login, disabled }: UserFilter): Prisma.UserWhereInput {
  if (login !== undefined) {
    if (search) throw new InputError('search', 'cannot be set with login');
    const key = lookupKey(loginKey(login));
    return { disabled, OR: [{ emailKey: key }, { usernameKey: key }] };
  }
  if (!search) return { disabled };
  const part = containing(loginKey(search));
  return {
    disabled,
    OR: [{ emailKey: part }, { usernameKey: part }, { name: containing(search) }],
  };
}

function among(
  tenantId: string,
  { groupId, roleId }: UserFilter,
): Prisma.UserWhereInput | undefined {
  if (groupId === undefined && roleId === undefined) return undefined;
  return {
    groups: groupId === undefined ? undefined : { some: { tenantId, groupId: lookupKey(groupId) } },
    roles: roleId === undefined ? undefined : { some: { tenantId, roleId: lookupKey(roleId) } },
  };
}

function inOrderOf(ids: readonly string[], users: readonly UserRecord[]): UserRecord[] {
  const byId = new Map(users.map((user) => [user.id, user]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

async function recordsOf({ tx, tenantId }: Change, ids: string[]): Promise<UserRecord[]> {
  const rows = await tx.user.findMany({ where: { tenantId, id: { in: ids } } });
  return inOrderOf(ids, rows.map(userRecordOf));
}

export function usersOf(context: Context): Users {
  const inTransferTurn = createTransferTurns(context);
  async function find(query: Prisma.UserFindManyArgs): Promise<UserRecord[]> {
    return (await (await context.database.prisma()).user.findMany(query)).map(userRecordOf);
  }
  const deciding =
    (decide: Decide): UserChange =>
    (tenantId, id, author) =>
      changeAccess(context, tenantId, id, author, decide).then(userRecordOf);

  return {
    async create(tenantId, input, author) {
      const user = await withHash(tenantId, parseNewUser(input));
      const [record] = await changeTenant(context, tenantId, author, async (change) =>
        recordsOf(change, await createUsers(change, [user])),
      );
      return found(record, 'user');
    },
    async import(tenantId, inputs, author) {
      if (inputs.length > MAX_IMPORT) {
        throw new InputError('users', `must have at most ${MAX_IMPORT} entries`);
      }
      const users: HashedUser[] = [];
      for (const [index, input] of inputs.entries()) {
        users.push(await under(`users.${index}`, () => withHash(tenantId, parseUserFields(input))));
      }
      return changeTenant(context, tenantId, author, async (change) =>
        recordsOf(change, await createUsers(change, users, (index) => `users.${index}`)),
      );
    },
    importBatch: (tenantId, batch, author) =>
      inTransferTurn(tenantId, (turns) => importBatch(context, tenantId, batch, author, turns)),
    export: (tenantId, request, author) =>
      inTransferTurn(tenantId, ({ read }) =>
        read(() => exportPage(context, tenantId, request, author)),
      ),
    get: async (tenantId, id) => (await find({ where: { tenantId, id: lookupKey(id) } }))[0],
    getMany: (tenantId, ids) => find({ where: { tenantId, id: { in: ids.map(lookupKey) } } }),
    async list(tenantId, page, filter = {}) {
      const ties = among(tenantId, filter);
      const where = { ...matching(filter), ...ties, tenantId };
      const { search: text, disabled } = filter;
      // The search index is of all users. A group or a role has narrowed them already.
      if (!text || ties) return find(pageOf(where, page));
      const ids = await searchUsers(context, tenantId, { ...page, text, disabled });
      return inOrderOf(ids, await find({ where: { tenantId, id: { in: ids } } }));
    },
    update: (tenantId, id, patch, author) =>
      changeTenant(context, tenantId, author, (change) => writeProfile(change, id, patch)).then(
        userRecordOf,
      ),
    setPassword: async (tenantId, id, { password, revoke }, author) =>
      deciding(await settingPassword(tenantId, password, revoke ?? true))(tenantId, id, author),
    disable: deciding(disable),
    enable: deciding(enable),
    revokeAll: deciding(revokeAll),
    erase: (tenantId, id, author) =>
      changeTenant(context, tenantId, author, (change) => eraseUser(change, id)),
  };
}
