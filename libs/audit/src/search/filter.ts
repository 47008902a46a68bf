import { catalogue } from '@grantlog/events';
import type { Placeholders } from '../postgres.ts';
import { subjectKey } from '../search-keys.ts';

/** An event must meet every condition that is given. */
export interface Filter {
  /** Types, or patterns such as `grantlog.token.*`. None means all. */
  types?: readonly string[] | undefined;
  clientId?: string | undefined;
  userId?: string | undefined;
  grantId?: string | undefined;
  /** A string in the event's data. No index has it, so it goes with `types` that are rare. */
  about?: string | undefined;
  /** No index has the actor or the IP address, so they are compared event by event. */
  actor?: { type: string; id?: string | undefined } | undefined;
  /** An IP address, or the start of one up to a dot or a colon. */
  address?: string | undefined;
  since?: Date | undefined;
  /** The first time that is left out. */
  until?: Date | undefined;
}

/** The subjects, the one with the fewest events first. */
export const SUBJECTS = [
  ['grantId', 'grant_key'],
  ['userId', 'user_key'],
  ['clientId', 'client_key'],
] as const;

/** These are not in the index by type. */
export const BULK_TYPES = ['grantlog.token.issued.v1', 'grantlog.token.refreshed.v1'];
export const NOT_BULK = `type NOT IN ('${BULK_TYPES.join("', '")}')`;

export function typesMatching(patterns: readonly string[]): string[] {
  return Object.keys(catalogue).filter((type) =>
    patterns.some((pattern) =>
      pattern.endsWith('.*') ? type.startsWith(pattern.slice(0, -1)) : type === pattern,
    ),
  );
}

/**
 * What an event's JSON must contain. A quote inside a value is escaped, so no caller's text can
 * pass for a field. Postgres cannot parse every event: one may hold a NUL or half a surrogate pair.
 */
function excerptsOf({ about, actor, address }: Filter): string[] {
  const excerpts = about === undefined ? [] : [JSON.stringify(about)];
  if (actor) {
    const id = actor.id === undefined ? '' : `,"id":${JSON.stringify(actor.id)}`;
    excerpts.push(`"actor":{"type":${JSON.stringify(actor.type)}${id}`);
  }
  if (address !== undefined) {
    const field = `"address":${JSON.stringify(address)}`;
    excerpts.push(/[.:]$/.test(address) ? field.slice(0, -1) : field);
  }
  return excerpts;
}

/**
 * Conditions on audit_events, the tenant's first. Of the keys, only the `indexed` one can lead to
 * an index. CASE hides the others from the planner, which would take them for further narrowing.
 */
export function conditionsOf(
  tenantId: string,
  filter: Filter,
  indexed: string,
  placeholders: Placeholders,
): string[] {
  const equals = (column: string, key: string): string =>
    column === indexed
      ? `${column} = ${key}`
      : `CASE ${column} WHEN ${key} THEN true ELSE false END`;
  const tenant = `SELECT key FROM audit_heads WHERE tenant_id = ${placeholders.of(tenantId)}`;
  const conditions = [equals('tenant_key', `(${tenant})`)];
  for (const [field, name] of SUBJECTS) {
    const id = filter[field];
    if (id === undefined) continue;
    conditions.push(equals(name, `${placeholders.of(subjectKey(tenantId, id))}::bigint`));
  }
  const { types, since, until } = filter;
  if (types?.length) conditions.push(`type = ANY (${placeholders.of(typesMatching(types))})`);
  for (const excerpt of excerptsOf(filter)) {
    conditions.push(`strpos(json, ${placeholders.of(excerpt)}) > 0`);
  }
  if (since) conditions.push(`time >= ${placeholders.of(since)}`);
  if (until) conditions.push(`time < ${placeholders.of(until)}`);
  return conditions;
}
