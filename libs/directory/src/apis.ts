import type { Row } from '@grantlog/database';
import { changedFields } from '@grantlog/input';
import { parseApi, refuseApiMistakes, withinLimits, type Api } from '@grantlog/tenancy';
import { removePermissionsFor } from './access/role-writes.ts';
import type { Author, Context, Limits } from './context.ts';
import { listed, pageOf, withNameOrId, type Listed, type PageRequest } from './paging.ts';
import { asJson, checkQuota, found, lookupKey, stored, taken } from './rows.ts';
import { changeTenant, type Change } from './tenants/change.ts';

export interface ApiRecord extends Api, Listed {}

/** Protected resources (RFC 8707), each named by its resource indicator. */
export interface Apis {
  create(tenantId: string, input: object, author: Author): Promise<ApiRecord>;
  get(tenantId: string, resource: string): Promise<ApiRecord | undefined>;
  /** `search` matches part of a name or a resource. */
  list(
    tenantId: string,
    page: PageRequest,
    filter?: { search?: string | undefined },
  ): Promise<ApiRecord[]>;
  update(tenantId: string, resource: string, patch: object, author: Author): Promise<ApiRecord>;
  /** Tokens already issued for it last until they expire. */
  delete(tenantId: string, resource: string, author: Author): Promise<void>;
}

export function apiOf(row: Row.Api, limits: Limits): Api {
  return withinLimits(stored<Api>(row.settings), limits);
}

export async function insertApi(change: Change, api: Api): Promise<ApiRecord> {
  const { tx, tenantId, configVersion, now } = change;
  refuseApiMistakes(undefined, api);
  const { resource } = api;
  const epoch = change.row.apiEpoch;
  const data = { tenantId, id: resource, settings: asJson(api), epoch, createdAt: now };
  const { count } = await tx.api.createMany({ data, skipDuplicates: true });
  if (count === 0) throw taken('resource');
  checkQuota(await tx.api.count({ where: { tenantId } }), change.quotas.maxApis, 'APIs');
  change.emit({ type: 'grantlog.api.created.v1', data: { resource, configVersion } });
  return { ...api, ...listed(data) };
}

/** Returns the names of the fields that changed. */
export async function writeApi(change: Change, row: Row.Api, api: Api): Promise<string[]> {
  const { tx, tenantId, configVersion } = change;
  const before = apiOf(row, change.context.limits);
  const changed = changedFields(before, api);
  if (changed.length === 0) return changed;
  refuseApiMistakes(before, api);
  await tx.api.updateMany({ where: { tenantId, id: row.id }, data: { settings: asJson(api) } });
  const data = { resource: row.id, changed, configVersion };
  change.emit({ type: 'grantlog.api.updated.v1', data });
  return changed;
}

export async function removeApi(change: Change, { id }: Row.Api): Promise<void> {
  const { tx, tenantId, configVersion } = change;
  await removePermissionsFor(change, id);
  await tx.api.deleteMany({ where: { tenantId, id } });
  await tx.tenant.updateMany({ where: { id: tenantId }, data: { apiEpoch: configVersion } });
  change.emit({ type: 'grantlog.api.deleted.v1', data: { resource: id, configVersion } });
}

async function existing({ tx, tenantId }: Change, resource: string): Promise<Row.Api> {
  const row = await tx.api.findFirst({ where: { tenantId, id: lookupKey(resource) } });
  return found(row, 'API', 'resource');
}

export function apisOf(context: Context): Apis {
  const { database, limits } = context;
  const recordOf = (row: Row.Api): ApiRecord => ({ ...apiOf(row, limits), ...listed(row) });
  return {
    create: (tenantId, input, author) =>
      changeTenant(context, tenantId, author, (change) =>
        insertApi(change, parseApi({}, input, limits)),
      ),
    async get(tenantId, resource) {
      const where = { tenantId, id: lookupKey(resource) };
      const row = await (await database.prisma()).api.findFirst({ where });
      return row ? recordOf(row) : undefined;
    },
    async list(tenantId, page, { search } = {}) {
      const query = pageOf({ tenantId, ...withNameOrId(search) }, page);
      const rows = await (await database.prisma()).api.findMany(query);
      return rows.map(recordOf);
    },
    update: (tenantId, resource, patch, author) =>
      changeTenant(context, tenantId, author, async (change) => {
        const row = await existing(change, resource);
        const api = parseApi(apiOf(row, limits), patch, limits);
        await writeApi(change, row, api);
        return { ...api, ...listed(row) };
      }),
    delete: (tenantId, resource, author) =>
      changeTenant(context, tenantId, author, async (change) =>
        removeApi(change, await existing(change, resource)),
      ),
  };
}
