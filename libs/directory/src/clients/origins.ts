import type { Context } from '../context.ts';
import type { IssuerDirectory } from '../issuer-directory.ts';
import { lookupKey } from '../rows.ts';
import { sharedLookup } from '../shared-lookup.ts';

const ALLOWED = `
  SELECT key FROM unnest($1::text[]) AS key, LATERAL (
    SELECT FROM clients WHERE NOT disabled AND origin_keys(tenant_id, origins) @> ARRAY[key] LIMIT 1
  ) AS client`;

/** Anyone can make up an Origin header, so look-ups share their queries. */
export function originLookup({ database }: Context): IssuerDirectory['allowsOrigin'] {
  const find = sharedLookup(async (keys) => {
    const { rows } = await database.pool.query<{ key: string }>(ALLOWED, [keys]);
    return new Map(rows.map(({ key }) => [key, true]));
  });
  return async (tenantId, origin) => (await find(`${tenantId} ${lookupKey(origin)}`)) ?? false;
}
