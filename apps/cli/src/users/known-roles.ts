import type { Entry, Note } from '@grantlog/user-files';
import { z } from 'zod';
import type { Call } from './patience.ts';

const ROLES = `query ($after: String) {
  roles(first: 1000, after: $after) { nodes { name } pageInfo { hasNextPage endCursor } }
}`;
const page = z.object({
  roles: z.object({
    nodes: z.array(z.object({ name: z.string() })),
    pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() }),
  }),
});

async function roleNames(call: Call, after?: string | null): Promise<string[]> {
  const { nodes, pageInfo } = (await call(ROLES, { after }, page)).roles;
  const later = pageInfo.hasNextPage ? await roleNames(call, pageInfo.endCursor) : [];
  return [...nodes.map(({ name }) => name), ...later];
}

/** Another server's export cannot well be edited, so its unknown roles are noted, not refused. */
export async function* withKnownRoles(
  entries: AsyncIterable<Entry>,
  call: Call,
  note: Note,
): AsyncGenerator<Entry> {
  let known: Set<string> | undefined;
  for await (const entry of entries) {
    if ('user' in entry && entry.foreign && entry.user.roles?.length) {
      const names = (known ??= new Set(await roleNames(call)));
      const roles = entry.user.roles.filter((role) => {
        if (!names.has(role.normalize())) note('unknownRole', role);
        return names.has(role.normalize());
      });
      yield { ...entry, user: { ...entry.user, roles } };
    } else yield entry;
  }
}
