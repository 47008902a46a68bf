import type { Row } from '@grantlog/database';
import { digest, randomId, randomSecret } from '@grantlog/keys';
import { parseApiKey, type Role } from '@grantlog/tenancy';
import type { Author, Context } from './context.ts';
import { listed, named, pageOf, type Listed, type PageRequest } from './paging.ts';
import { checkQuota, found, lookupKey, stored, unexpired } from './rows.ts';
import { sharedLookup } from './shared-lookup.ts';
import { changeTenant, type Change } from './tenants/change.ts';
import { TENANT_COLUMNS, tenantRecordOf, type TenantRecord } from './tenants/record.ts';
import { refuseIfBehind } from './tenants/restored.ts';

export interface ApiKeyRecord extends Listed {
  id: string;
  name: string;
  role: Role;
  expiresAt: Date | undefined;
  revokedAt: Date | undefined;
}

export interface NewApiKey {
  apiKey: ApiKeyRecord;
  /** Shown once. */
  secret: string;
}

interface KeyInForce {
  id: string;
  name: string;
  role: Role;
  tenant: TenantRecord;
}

export interface ApiKeys {
  /** A key that is neither expired nor revoked. Its tenant may be suspended. */
  authenticate(secret: string): Promise<KeyInForce | undefined>;
  /** Takes `name`, `role` and `expiresAt`. */
  create(tenantId: string, input: object, author: Author): Promise<NewApiKey>;
  /** Revoked keys stay listed, so that the actor of an old event still has a name. */
  list(tenantId: string, page: PageRequest, search?: string): Promise<ApiKeyRecord[]>;
  find(tenantId: string, id: string): Promise<ApiKeyRecord | undefined>;
  revoke(tenantId: string, id: string, author: Author): Promise<ApiKeyRecord>;
}

function recordOf(row: Row.ApiKey): ApiKeyRecord {
  return {
    ...listed(row),
    id: row.id,
    name: row.name,
    role: stored<Role>(row.role),
    expiresAt: row.expiresAt ?? undefined,
    revokedAt: row.revokedAt ?? undefined,
  };
}

export async function insertApiKey(
  { tx, tenantId, now, emit }: Change,
  fields: ReturnType<typeof parseApiKey>,
): Promise<NewApiKey> {
  const secret = randomSecret('apiKey');
  const row = await tx.apiKey.create({
    data: { ...fields, id: randomId(), tenantId, hash: digest(secret), createdAt: now },
  });
  emit({ type: 'grantlog.apikey.created.v1', data: { apiKeyId: row.id, role: row.role } });
  return { apiKey: recordOf(row), secret };
}

async function keysByHash(
  { database, limits }: Context,
  hashes: string[],
): Promise<Map<string, KeyInForce>> {
  const { rows } = await database.pool.query<
    Row.Tenant & { hash: string; keyId: string; name: string; role: Role }
  >(
    `SELECT k.hash, k.id AS "keyId", k.name, k.role, ${TENANT_COLUMNS}
     FROM api_keys k JOIN tenants t ON t.id = k.tenant_id
     WHERE k.hash = ANY($1) AND k.revoked_at IS NULL
       AND (k.expires_at IS NULL OR k.expires_at > $2)`,
    [hashes, new Date()],
  );
  return new Map(
    rows.map((row) => [
      row.hash,
      { id: row.keyId, name: row.name, role: row.role, tenant: tenantRecordOf(row, limits) },
    ]),
  );
}

export function apiKeysOf(context: Context): ApiKeys {
  const { database } = context;
  const findKey = sharedLookup((hashes) => keysByHash(context, hashes));
  return {
    async authenticate(secret) {
      const hash = digest(secret);
      const first = await findKey(hash);
      if (!first) return undefined;
      // With token state down a key can still read. Changes ask again, and are refused.
      const logged = await context.loggedVersion(first.tenant.id).catch(() => 0);
      const key = logged > first.tenant.version ? await findKey(hash) : first;
      if (key) refuseIfBehind(key.tenant.version, logged);
      return key;
    },
    create: (tenantId, input, author) =>
      changeTenant(context, tenantId, author, async (change) => {
        const fields = parseApiKey(input);
        // The operator can let a tenant back in that has lost a full quota of keys.
        if (author.actor.type !== 'operator') {
          const where = { tenantId, revokedAt: null, ...unexpired() };
          const live = await change.tx.apiKey.count({ where });
          checkQuota(live + 1, change.quotas.maxApiKeys, 'API keys');
        }
        return insertApiKey(change, fields);
      }),
    async list(tenantId, page, search) {
      const query = pageOf({ tenantId, ...named(search) }, page);
      return (await (await database.prisma()).apiKey.findMany(query)).map(recordOf);
    },
    async find(tenantId, id) {
      const where = { tenantId, id: lookupKey(id) };
      const row = await (await database.prisma()).apiKey.findFirst({ where });
      return row ? recordOf(row) : undefined;
    },
    revoke: (tenantId, id, author) =>
      changeTenant(context, tenantId, author, async ({ tx, now, emit, configVersion }) => {
        const where = { tenantId, id: lookupKey(id) };
        const row = found(await tx.apiKey.findFirst({ where }), 'API key');
        if (row.revokedAt) return recordOf(row);
        emit({ type: 'grantlog.apikey.revoked.v1', data: { apiKeyId: id, configVersion } });
        return recordOf(await tx.apiKey.update({ where, data: { revokedAt: now } }));
      }),
  };
}
