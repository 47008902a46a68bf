import { Batch, conflictOf, loginsOf, NO_PASSWORD, storedUserId } from '@grantlog/accounts';
import type { Identity, NewUser } from '@grantlog/accounts';
import { hashPassword, randomId } from '@grantlog/keys';
import { checkQuota } from '../rows.ts';
import type { Change } from '../tenants/change.ts';
import { subSaltOf } from '../tenants/record.ts';
import { profileColumns } from './record.ts';
import { loadRoster } from './roster.ts';

/** A user whose password, if they have one, is hashed. */
export type HashedUser = Omit<NewUser, 'password'>;

export interface Newcomer {
  /** The stored id. */
  id: string;
  user: HashedUser;
}

const INSERT = `
  INSERT INTO users (tenant_id, id, sub, email, email_key, email_verified, username, username_key,
    name, claims, password_hash, disabled, created_at, updated_at)
  SELECT $1, *, $3::timestamptz, $3::timestamptz FROM json_to_recordset($2::json) AS given (
    id text, sub text, email text, "emailKey" text, "emailVerified" boolean, username text,
    "usernameKey" text, name text, claims jsonb, "passwordHash" text, disabled boolean)`;

export async function withHash(
  tenantId: string,
  { password, ...user }: NewUser,
): Promise<HashedUser> {
  return password === undefined
    ? user
    : { ...user, passwordHash: await hashPassword(password, { tenantId }) };
}

/** Gives a user their `identity` in the change's tenant. */
export function identifier(change: Change): (user: HashedUser) => Identity & Pick<NewUser, 'sub'> {
  const tenant = { subSalt: subSaltOf(change.row) };
  return ({ sub, profile }) => ({
    sub,
    id: sub && storedUserId(tenant, sub),
    ...loginsOf(profile),
  });
}

/** Writes users whose ids and logins are known to be free. */
export async function insertUsers(change: Change, users: readonly Newcomer[]): Promise<void> {
  if (users.length === 0) return;
  const { tx, tenantId, now } = change;
  checkQuota(change.row.userCount + users.length, change.quotas.maxUsers, 'users');
  const rows = users.map(({ id, user: { sub, profile, passwordHash = NO_PASSWORD, disabled } }) => {
    return { ...profileColumns(profile), id, sub: sub === id ? null : sub, passwordHash, disabled };
  });
  await tx.$executeRawUnsafe(INSERT, tenantId, JSON.stringify(rows), now.toISOString());
  const data = { userCount: { increment: rows.length } };
  await tx.tenant.updateMany({ where: { id: tenantId }, data });
  for (const { id } of rows)
    change.emit({ type: 'grantlog.user.created.v1', data: { userId: id } });
}

/** Creates all or none, and returns their stored ids. `pathOf` places a user in the input. */
export async function createUsers(
  change: Change,
  users: readonly HashedUser[],
  pathOf?: (index: number) => string,
): Promise<string[]> {
  const identities = users.map(identifier(change));
  const roster = await loadRoster(change, identities);
  const batch = new Batch();
  for (const [index, identity] of identities.entries()) {
    const conflict = conflictOf(roster, identity) ?? batch.repeatIn(identity);
    if (conflict) throw pathOf ? conflict.under(pathOf(index)) : conflict;
    batch.add(identity);
  }
  const newcomers = users.map((user, index) => ({ id: identities[index]?.id ?? randomId(), user }));
  await insertUsers(change, newcomers);
  return newcomers.map(({ id }) => id);
}
