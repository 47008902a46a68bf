import { nameKey } from '@grantlog/accounts';
import { containing } from '../paging.ts';
import { found, lookupKey, taken } from '../rows.ts';
import type { Change } from '../tenants/change.ts';

interface Described {
  name: string;
  description?: string | undefined;
}

export interface NameFilter {
  /** Part of a name, in any spelling. */
  search?: string | undefined;
}

/** The columns that roles and groups share. */
export function namedColumns({ name, description }: Described): {
  name: string;
  nameKey: string;
  description: string | null;
} {
  return { name, nameKey: nameKey(name), description: description ?? null };
}

export function matchingName({ search }: NameFilter): { nameKey?: ReturnType<typeof containing> } {
  return search ? { nameKey: containing(nameKey(search)) } : {};
}

type Kind = 'user' | 'group' | 'role';

/** Refuses the first id that is not one of the tenant's, as `<field>.<index>`. */
export async function checkAllExist(
  { tx, tenantId }: Change,
  kind: Kind,
  field: string,
  ids: readonly string[],
): Promise<void> {
  if (ids.length === 0) return;
  const query = { where: { tenantId, id: { in: ids.map(lookupKey) } }, select: { id: true } };
  const finders = {
    user: () => tx.user.findMany(query),
    group: () => tx.group.findMany(query),
    role: () => tx.role.findMany(query),
  };
  const known = new Map((await finders[kind]()).map((row) => [row.id, row]));
  ids.forEach((id, index) => found(known.get(id), kind, `${field}.${index}`));
}

/** The ids of the tenant's roles or groups by `nameKey`: all, or those that have these names. */
export async function idsByName(
  { tx, tenantId }: Change,
  kind: 'group' | 'role',
  names?: readonly string[],
): Promise<Map<string, string>> {
  if (names?.length === 0) return new Map();
  const keys = names ? [...new Set(names)].map(nameKey) : null;
  const rows = await tx.$queryRawUnsafe<{ key: string; id: string }[]>(
    `SELECT name_key AS key, id FROM ${kind}s
     WHERE tenant_id = $1 AND ($2::text[] IS NULL OR name_key = ANY($2))`,
    tenantId,
    keys,
  );
  return new Map(rows.map(({ key, id }) => [key, id]));
}

/** `ownId` may have the name already. */
export async function checkNameFree(
  change: Change,
  kind: 'group' | 'role',
  name: string,
  ownId?: string,
): Promise<void> {
  const [holder] = (await idsByName(change, kind, [name])).values();
  if (holder !== undefined && holder !== ownId) throw taken('name');
}
