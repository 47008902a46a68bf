import { PRIVATE_KEY, type Row } from '@grantlog/database';
import { lazyPrivateKey, type SigningKey } from '@grantlog/keys';
import { mailRouteOf, withinLimits, type Tenant } from '@grantlog/tenancy';
import type { Context } from '../context.ts';
import { lookupKey } from '../rows.ts';
import { sharedLookup } from '../shared-lookup.ts';
import { quotasOf, subSaltOf, TENANT_COLUMNS, tenantSettingsOf } from './record.ts';
import { secretsOf } from './secret.ts';

interface Snapshot extends Row.Tenant {
  apis: Tenant['apis'] | null;
  domains: Tenant['domains'] | null;
  keys: (Omit<SigningKey, 'privateKey'> & { encrypted: string })[] | null;
}

// One statement sees one version of all these tables, and needs no Prisma in the OAuth services.
const SNAPSHOT = `
  SELECT ${TENANT_COLUMNS},
    (SELECT json_agg(settings || jsonb_build_object('epoch', epoch) ORDER BY created_at, id)
     FROM apis WHERE tenant_id = t.id) AS apis,
    (SELECT json_agg(json_build_object('name', name, 'epoch', epoch))
     FROM domains WHERE tenant_id = t.id AND epoch IS NOT NULL) AS domains,
    (SELECT json_agg(json_build_object('id', id, 'algorithm', algorithm, 'state', state,
       'publicJwk', public_jwk, 'encrypted', sealed_private_key) ORDER BY created_at, id)
     FROM signing_keys WHERE tenant_id = t.id) AS keys
  FROM tenants t`;

function tenantOf({ cipher, limits, sharedMail }: Context, row: Snapshot): Tenant {
  const { id, slug, version, epoch, documentEpoch, accessVersion, suspended } = row;
  return {
    ...tenantSettingsOf(row, limits),
    id,
    slug,
    version,
    epoch,
    documentEpoch,
    accessVersion,
    suspended,
    domains: row.domains ?? [],
    issuerDomain: row.issuerDomain ?? undefined,
    issuerEpoch: row.issuerEpoch,
    mailRoute: mailRouteOf(row, sharedMail),
    oauthRequestsPerSecond: quotasOf(row, limits).oauthRequestsPerSecond,
    apis: (row.apis ?? []).map((api) => withinLimits(api, limits)),
    keys: (row.keys ?? []).map(({ encrypted, ...key }) => ({
      ...key,
      privateKey: lazyPrivateKey(() => cipher.decrypt(PRIVATE_KEY.context(id, key.id), encrypted)),
    })),
    subSalt: subSaltOf(row),
    ...secretsOf(cipher, row),
  };
}

export function tenantLoader(
  context: Context,
  column: 'id' | 'slug',
): (value: string) => Promise<Tenant | undefined> {
  const find = sharedLookup(async (values) => {
    const sql = `${SNAPSHOT} WHERE t.${column} = ANY($1)`;
    const { rows } = await context.database.pool.query<Snapshot>(sql, [values]);
    return new Map(rows.map((row) => [row[column], row]));
  });
  // Decrypted apart from the query, so that a damaged row fails no other tenant.
  return async (value) => {
    const row = await find(lookupKey(value));
    return row && tenantOf(context, row);
  };
}
