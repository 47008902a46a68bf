import { BULK_TYPES, typesMatching, type Filter } from '@grantlog/audit';
import { expandTypePattern, origin } from '@grantlog/events';
import { builder } from '../graphql/builder.ts';
import type { Context } from '../graphql/context.ts';
import { badInput } from '../graphql/errors.ts';
import { optionalUserIdOf } from '../graphql/user-id.ts';

const MAX_TYPES = 100;

export const TYPES_DESCRIPTION =
  'Event types such as `grantlog.token.issued.v1`, or patterns such as `grantlog.token.*`. The `grantlog.` prefix and the `.v1` may be left out, as in `token.issued` or `grant.*`. An empty list means all types.';

const ACTOR_TYPES: readonly string[] = origin.shape.actor.shape.type.options;

export const AuditFilter = builder.inputType('AuditFilter', {
  description: 'An event must meet every condition that is given.',
  fields: (t) => ({
    types: t.stringList({ description: TYPES_DESCRIPTION }),
    clientId: t.id({ description: 'The client that the event is about.' }),
    userId: t.id({ description: 'The user that the event is about.' }),
    grantId: t.id({ description: 'The grant that the event is about.' }),
    about: t.id({
      description:
        'An id that the event names, such as that of a group, role, webhook or key, or the resource of an API. It needs `types`, without `token.issued` and `token.refreshed`.',
    }),
    actorType: t.string({ description: 'The `type` of the actor who caused it.' }),
    actorId: t.id({ description: 'The `id` of that actor. It needs `actorType`.' }),
    address: t.string({
      description:
        "The caller's IP address as it was recorded, or the start of one up to a dot or a colon, such as `203.0.113.`.",
    }),
    since: t.field({ type: 'DateTime', description: 'From this time on.' }),
    until: t.field({ type: 'DateTime', description: 'Before this time.' }),
  }),
});

/**
 * Gives each pattern in its full form, which is what a webhook stores. A misspelt type is refused,
 * because it would look like proof that nothing happened.
 */
export function checkTypes(field: string, patterns: readonly string[]): string[] {
  if (patterns.length > MAX_TYPES) throw badInput(field, `may hold ${MAX_TYPES} types at most`);
  const unknown = patterns.find((text) => typesMatching([expandTypePattern(text)]).length === 0);
  if (unknown === undefined) return [...new Set(patterns.map(expandTypePattern))];
  throw badInput(
    field,
    `holds ${JSON.stringify(unknown.slice(0, 100))}, which matches no event type`,
  );
}

/** Every event of the given types is read, so they must not be the ones that come in millions. */
function checkAbout(about: string, patterns: readonly string[]): string {
  const types = typesMatching(patterns);
  if (types.length > 0 && !types.some((type) => BULK_TYPES.includes(type))) return about;
  throw badInput('filter.about', 'needs filter.types, without token.issued and token.refreshed');
}

type FilterInput = typeof AuditFilter.$inferInput;

function actorOf({ actorType, actorId }: FilterInput): Filter['actor'] {
  if (typeof actorType !== 'string') {
    if (typeof actorId === 'string') throw badInput('filter.actorId', 'needs filter.actorType');
    return undefined;
  }
  if (ACTOR_TYPES.includes(actorType)) return { type: actorType, id: actorId ?? undefined };
  throw badInput('filter.actorType', `must be one of ${ACTOR_TYPES.join(', ')}`);
}

export function filterOf(context: Context, input: FilterInput | null | undefined): Filter {
  const types = checkTypes('filter.types', input?.types ?? []);
  return {
    types,
    about: typeof input?.about === 'string' ? checkAbout(input.about, types) : undefined,
    clientId: input?.clientId ?? undefined,
    userId: optionalUserIdOf(context, input?.userId),
    grantId: input?.grantId ?? undefined,
    actor: actorOf(input ?? {}),
    address: input?.address?.toLowerCase(),
    since: input?.since ?? undefined,
    until: input?.until ?? undefined,
  };
}
