import { loginKey, loginOf, NO_PASSWORD, type User, type Profile } from '@grantlog/accounts';
import type { Row, Transaction } from '@grantlog/database';
import { toSeconds } from '@grantlog/runtime';
import type { Context } from '../context.ts';
import type { Account } from '../issuer-directory.ts';
import { listed, type Listed } from '../paging.ts';
import { found, lookupKey, stored } from '../rows.ts';

export interface UserRecord extends Omit<User, 'updatedAt'>, Listed {
  updatedAt: Date;
}

export type UserRow = Omit<Row.User, 'tenantId' | 'emailKey' | 'usernameKey' | 'createdAt'>;

/** A `UserRow`, for SQL. */
export const USER_COLUMNS = `id, sub, email, email_verified AS "emailVerified", username, name, claims, disabled, epoch,
  password_hash AS "passwordHash", updated_at AS "updatedAt", version`;

export function profileOf(row: UserRow): Profile {
  return {
    email: row.email || undefined,
    emailVerified: row.emailVerified,
    username: row.username ?? undefined,
    name: row.name ?? undefined,
    claims: stored<Profile['claims']>(row.claims),
  };
}

interface ProfileColumns
  extends
    Pick<Row.User, 'email' | 'emailKey' | 'emailVerified'>,
    Pick<Row.User, 'username' | 'usernameKey' | 'name'> {
  claims: Profile['claims'];
}

/** The first release needs an e-mail address and a unique key for it, so the username stands in. */
export function profileColumns(profile: Profile): ProfileColumns {
  const { email, emailVerified, username, name, claims } = profile;
  return {
    email: email ?? '',
    emailKey: loginKey(loginOf(profile)),
    emailVerified,
    username: username ?? null,
    usernameKey: username === undefined ? null : loginKey(username),
    name: name ?? null,
    claims,
  };
}

export function userOf(row: UserRow): User {
  const { id, disabled, epoch } = row;
  return {
    ...profileOf(row),
    id,
    sub: row.sub ?? id,
    hasPassword: row.passwordHash !== NO_PASSWORD,
    disabled,
    epoch,
    updatedAt: toSeconds(row.updatedAt.getTime()),
  };
}

export function userRecordOf(row: Row.User): UserRecord {
  return { ...userOf(row), ...listed(row), updatedAt: row.updatedAt };
}

/** Changes to one user and their consents run one at a time. */
export async function lockUser(
  tx: Transaction,
  tenantId: string,
  userId: string,
): Promise<Row.User> {
  const id = lookupKey(userId);
  await tx.$executeRaw`SELECT FROM users WHERE tenant_id = ${tenantId} AND id = ${id} FOR NO KEY UPDATE`;
  return found(await tx.user.findFirst({ where: { tenantId, id } }), 'user');
}

// In SQL, so that the token service can read a user without loading Prisma.
async function selectAccount(
  { database }: Context,
  tenantId: string,
  condition: string,
  value: string,
): Promise<Account | undefined> {
  const { rows } = await database.pool.query<UserRow>(
    `SELECT ${USER_COLUMNS} FROM users WHERE tenant_id = $1 AND (${condition})`,
    [tenantId, lookupKey(value)],
  );
  const [row] = rows;
  return row && { user: userOf(row), passwordHash: row.passwordHash };
}

export async function loadUser(
  context: Context,
  tenantId: string,
  id: string,
): Promise<User | undefined> {
  return (await selectAccount(context, tenantId, 'id = $2', id))?.user;
}

export function findAccount(
  context: Context,
  tenantId: string,
  login: string,
): Promise<Account | undefined> {
  return selectAccount(context, tenantId, 'email_key = $2 OR username_key = $2', loginKey(login));
}

export async function upgradePasswordHash(
  { database }: Context,
  tenantId: string,
  { user, passwordHash: before }: Account,
  after: string,
): Promise<void> {
  await database.pool.query(
    'UPDATE users SET password_hash = $4 WHERE tenant_id = $1 AND id = $2 AND password_hash = $3',
    [tenantId, user.id, before, after],
  );
}
