import type { Prisma } from '@grantlog/database';
import { changedFields } from '@grantlog/input';
import { toSeconds } from '@grantlog/runtime';
import { parseQuotas, parseTenantSettings, retireSecret, type Quotas } from '@grantlog/tenancy';
import type { Author, Context } from '../context.ts';
import { changeWithKeys } from '../keys/provision.ts';
import { containing, pageOf, type PageRequest } from '../paging.ts';
import { asJson, lookupKey, stored } from '../rows.ts';
import { changeTenant, type Change } from './change.ts';
import { createTenant } from './creation.ts';
import { tenantRecordOf, type TenantRecord } from './record.ts';
import { newSecretColumns, secretsOf } from './secret.ts';
import { writeSettings } from './settings.ts';
import { backfillUsedSlugs } from './used-slugs.ts';

export interface Tenants {
  /** Takes `slug`, `signingAlgorithms` and any of the `TenantSettings`. */
  create(input: object, author: Author): Promise<{ tenant: TenantRecord; apiKey: string }>;
  /** Like `create`, but never with a slug that a tenant has had before. */
  signUp: Tenants['create'];
  /** Once after an upgrade, calls `readSlugs` for the slugs in the log. `signUp` waits for it. */
  backfillUsedSlugs(readSlugs: () => Promise<string[]>): Promise<void>;
  get(id: string): Promise<TenantRecord | undefined>;
  getBySlug(slug: string): Promise<TenantRecord | undefined>;
  /** `search` matches part of a slug. */
  list(page: PageRequest, filter?: { search?: string | undefined }): Promise<TenantRecord[]>;
  update(id: string, patch: object, author: Author): Promise<TenantRecord>;
  setQuotas(id: string, patch: object, author: Author): Promise<TenantRecord>;
  /** Also revokes every token and session, for good. */
  suspend(id: string, author: Author): Promise<TenantRecord>;
  resume(id: string, author: Author): Promise<TenantRecord>;
  /** Revokes every token and session. */
  revokeAll(id: string, author: Author): Promise<TenantRecord>;
  /** Replaces the internal secret. Tokens and sessions stay. */
  rotateSecret(id: string, author: Author): Promise<TenantRecord>;
  /** Erases the tenant with all its rows and keys, and frees its slug for `create` alone. */
  delete(id: string, author: Author): Promise<void>;
}

const ERASE_BATCH = 2000;

async function write(change: Change, data: Prisma.TenantUpdateInput): Promise<TenantRecord> {
  const row = await change.tx.tenant.update({ where: { id: change.tenantId }, data });
  return tenantRecordOf(row, change.context.limits);
}

function revokeTokens(change: Change, suspend: boolean): Promise<TenantRecord> {
  const { configVersion } = change;
  const type = suspend ? 'grantlog.tenant.suspended.v1' : 'grantlog.tenant.revoked.v1';
  change.emit({ type, data: { configVersion } });
  const suspended = suspend || change.row.suspended;
  return write(change, { suspended, epoch: configVersion, version: configVersion });
}

async function resume(change: Change): Promise<TenantRecord> {
  const { row, configVersion } = change;
  if (!row.suspended) return tenantRecordOf(row, change.context.limits);
  change.emit({ type: 'grantlog.tenant.resumed.v1', data: { configVersion } });
  return write(change, { suspended: false, version: configVersion });
}

function rotateSecret(change: Change): Promise<TenantRecord> {
  const { context, row, configVersion } = change;
  const previous = retireSecret(secretsOf(context.cipher, row), toSeconds(change.now.getTime()));
  change.emit({ type: 'grantlog.tenant.rotated.v1', data: { configVersion } });
  const secrets = newSecretColumns(context.cipher, row.id, previous);
  return write(change, { ...secrets, version: configVersion });
}

async function setQuotas(change: Change, patch: object): Promise<TenantRecord> {
  const { row, configVersion } = change;
  const before = stored<Partial<Quotas>>(row.quotas);
  const quotas = parseQuotas(before, patch);
  const changed = changedFields(before, quotas).map((name) => `quotas.${name}`);
  if (changed.length === 0) return tenantRecordOf(row, change.context.limits);
  change.emit({ type: 'grantlog.tenant.updated.v1', data: { changed, configVersion } });
  return write(change, { quotas: asJson(quotas), version: configVersion });
}

async function erase(context: Context, id: string, author: Author): Promise<void> {
  // Too many users for one statement go first, in batches, from a tenant that serves no one.
  const large = await changeTenant(context, id, author, async (change) => {
    return change.row.userCount > ERASE_BATCH && revokeTokens(change, true);
  });
  for (let more = Boolean(large); more;) {
    const { rowCount } = await context.database.pool.query(
      `WITH gone AS (
         DELETE FROM users WHERE tenant_id = $1
         AND id IN (SELECT id FROM users WHERE tenant_id = $1 LIMIT $2) RETURNING id)
       UPDATE tenants SET user_count = user_count - (SELECT count(*) FROM gone)
       WHERE id = $1 AND EXISTS (SELECT FROM gone)`,
      [id, ERASE_BATCH],
    );
    more = rowCount === 1;
  }
  await changeTenant(context, id, author, async ({ tx, emit, configVersion }) => {
    await tx.tenant.delete({ where: { id } });
    emit({ type: 'grantlog.tenant.deleted.v1', data: { configVersion } });
  });
}

export function tenantsOf(context: Context): Tenants {
  const { database, limits } = context;
  async function get(where: Prisma.TenantWhereUniqueInput): Promise<TenantRecord | undefined> {
    const row = await (await database.prisma()).tenant.findUnique({ where });
    return row ? tenantRecordOf(row, limits) : undefined;
  }

  return {
    create: (input, author) => createTenant(context, input, author, { mayReuseSlug: true }),
    signUp: (input, author) => createTenant(context, input, author, { mayReuseSlug: false }),
    backfillUsedSlugs: (readSlugs) => backfillUsedSlugs(context, readSlugs),
    get: (id) => get({ id: lookupKey(id) }),
    getBySlug: (slug) => get({ slug: lookupKey(slug) }),
    async list(page, { search } = {}) {
      const query = pageOf(search ? { slug: containing(search) } : {}, page);
      const rows = await (await database.prisma()).tenant.findMany(query);
      return rows.map((row) => tenantRecordOf(row, limits));
    },
    update: (id, patch, author) =>
      changeWithKeys(context, id, author, async (change, needKeys) => {
        const settings = parseTenantSettings(change.settings, patch, limits);
        await needKeys([settings.tokens]);
        const changed = await writeSettings(change, settings);
        const version = changed.length > 0 ? change.configVersion : change.row.version;
        return { ...tenantRecordOf(change.row, limits), ...settings, version };
      }),
    setQuotas: (id, patch, author) =>
      changeTenant(context, id, author, (change) => setQuotas(change, patch)),
    suspend: (id, author) =>
      changeTenant(context, id, author, (change) => revokeTokens(change, true)),
    resume: (id, author) => changeTenant(context, id, author, resume),
    revokeAll: (id, author) =>
      changeTenant(context, id, author, (change) => revokeTokens(change, false)),
    rotateSecret: (id, author) => changeTenant(context, id, author, rotateSecret),
    delete: (id, author) => erase(context, id, author),
  };
}
