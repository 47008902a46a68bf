import { standsForSub } from '@grantlog/accounts';
import type { AccessToken } from '@grantlog/events';
import type { Client } from '@grantlog/tenancy';
import { LIST_SCOPES } from './access.ts';
import { accessTokenClaims, type Claims } from './user-claims.ts';
import type { UserSource } from './user-source.ts';

/** What an access token says of its users beyond its record, which holds only their stored ids. */
export interface Disclosure {
  sub: string | undefined;
  actors: readonly string[] | undefined;
  claims: Claims;
}

export const namesUser = ({ userId, delegations }: AccessToken): boolean =>
  userId !== undefined || delegations !== undefined;

/** The sub claim of a user. Nothing if they had to be loaded and are gone. */
export async function subOf(users: UserSource, userId: string): Promise<string | undefined> {
  return standsForSub(userId) ? (await users.user(userId))?.user.sub : userId;
}

async function actorsOf(
  users: UserSource,
  { actors = [], delegations = [] }: AccessToken,
): Promise<string[] | undefined> {
  const subs = await Promise.all(
    actors.map(async (id) => (delegations.some((it) => it.userId === id) ? subOf(users, id) : id)),
  );
  return subs.every((sub) => sub !== undefined) ? subs : undefined;
}

/** For the JWT and for introspection alike. Nothing if a user that it needs is gone. */
export async function disclosureOf(
  users: UserSource,
  client: Pick<Client, 'accessTokenClaims'> | undefined,
  token: AccessToken,
): Promise<Disclosure | undefined> {
  const { userId, scope } = token;
  const actors = token.actors && (await actorsOf(users, token));
  if (token.actors && !actors) return undefined;
  const names = client?.accessTokenClaims ?? [];
  const hasClaims = names.length > 0 || LIST_SCOPES.some((name) => scope.includes(name));
  if (userId === undefined || !(hasClaims || standsForSub(userId))) {
    return { sub: userId, actors, claims: {} };
  }
  const holder = await users.user(userId);
  return (
    holder && { sub: holder.user.sub, actors, claims: accessTokenClaims(holder, scope, names) }
  );
}
