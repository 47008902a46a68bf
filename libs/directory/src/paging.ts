import { InputError, isStorable } from '@grantlog/input';

/** Lists run oldest first. A page costs the same wherever it lies. */
export interface PageRequest {
  limit: number;
  /** The `position` of the last entry seen, which need not exist any more. */
  after?: string | undefined;
}

export interface Listed {
  createdAt: Date;
  position: string;
}

export function listed({ createdAt, id }: { createdAt: Date; id: string }): Listed {
  return { createdAt, position: `${createdAt.getTime()}:${id}` };
}

interface After {
  createdAt: { gte: Date };
  OR: [{ createdAt: { gt: Date } }, { id: { gt: string } }];
}

export function placeOf(position: string): { time: Date; id: string } {
  const [, ms, id] = /^(\d{1,13}):(.+)$/.exec(position) ?? [];
  if (id === undefined || !isStorable(id)) {
    throw new InputError('after', 'is not a cursor of this list');
  }
  return { time: new Date(Number(ms)), id };
}

function afterPosition(position: string): After {
  const { time, id } = placeOf(position);
  // The first condition lets Postgres start inside the index.
  return { createdAt: { gte: time }, OR: [{ createdAt: { gt: time } }, { id: { gt: id } }] };
}

/** The arguments of `findMany` for one page of the rows that match `where`. */
export function pageOf<const Where extends object>(
  where: Where,
  { limit, after }: PageRequest,
): {
  where: Where & { AND: After[] };
  orderBy: [{ createdAt: 'asc' }, { id: 'asc' }];
  take: number;
} {
  return {
    where: { ...where, AND: after === undefined ? [] : [afterPosition(after)] },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
    take: limit,
  };
}

interface NameMatch {
  settings: { path: ['name']; string_contains: string; mode: 'insensitive' };
}

/** For clients and APIs, which have their name in their settings. Quotas keep the scan short. */
export function withNameOrId(search: string | undefined): {
  OR?: [{ id: ReturnType<typeof containing> }, NameMatch];
} {
  if (!search) return {};
  const id = containing(search);
  const { contains, mode } = id;
  return { OR: [{ id }, { settings: { path: ['name'], string_contains: contains, mode } }] };
}

/** For rows that have their name in a column. */
export function named(search: string | undefined): { name?: ReturnType<typeof containing> } {
  return search ? { name: containing(search) } : {};
}

/** A filter for text that holds `search` in any case, with LIKE's wildcards taken as text. */
export function containing(search: string): { contains: string; mode: 'insensitive' } {
  if (search.length > 254 || !isStorable(search)) {
    throw new InputError('search', 'must be at most 254 characters of valid Unicode with no NUL');
  }
  return { contains: search.trim().replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' };
}
