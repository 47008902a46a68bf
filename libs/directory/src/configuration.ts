import { parseConfiguredAccess } from '@grantlog/accounts';
import type { Prisma, Row } from '@grantlog/database';
import { InputError } from '@grantlog/input';
import { parseConfiguration } from '@grantlog/tenancy';
import { settingsOver, signingPoliciesOf } from '@grantlog/tenancy';
import type { Api, ConfiguredClient } from '@grantlog/tenancy';
import { withAllowedGroupIds } from './access/allowed-groups.ts';
import { applyGroups, applyRoles, pruneGroups } from './access/configuration.ts';
import { checkGroupQuota } from './access/group-writes.ts';
import { insertApi, removeApi, writeApi } from './apis.ts';
import { clientSettingsOf } from './clients/record.ts';
import {
  checkClientQuota,
  revokeClientTokens,
  draftClient,
  enableClient,
} from './clients/writes.ts';
import { removeClient, writeClientSettings, type ClientSecrets } from './clients/writes.ts';
import { USER_ID_TAKEN, userIdsAmong } from './clients/writes.ts';
import { probeTokenState } from './commit.ts';
import { exportConfiguration } from './configuration-export.ts';
import type { Author, Context } from './context.ts';
import { applyDomains } from './domains/configuration.ts';
import { changeWithKeys } from './keys/provision.ts';
import { applyMailServer } from './mail/configuration.ts';
import type { MailGuard } from './mail/server.ts';
import { under } from './rows.ts';
import type { Change } from './tenants/change.ts';
import { writeSettings } from './tenants/settings.ts';

/** One thing that applying a configuration does. */
export interface ConfigurationStep extends ClientSecrets {
  action: 'create' | 'update' | 'delete';
  kind: 'tenant' | 'api' | 'role' | 'group' | 'client' | 'domain' | 'mail';
  /** A slug, a resource indicator, the name of a role, a group or a domain, or a client id. */
  id: string;
  /** For an update, the fields that change. */
  fields: string[];
}

/** A tenant's settings, APIs, roles, groups, own clients and domains as one document, with no secret. */
export interface Configurations {
  export(tenantId: string): Promise<object>;
  /** All or nothing. `prune` deletes what a list in the document leaves out. */
  apply(
    tenantId: string,
    document: unknown,
    options: { dryRun: boolean; prune: boolean; mailGuard?: MailGuard },
    author: Author,
  ): Promise<ConfigurationStep[]>;
}

/** Rolls a dry run back, after it has met every check that a real run meets. */
class DryRunRollback extends Error {
  readonly steps: ConfigurationStep[];

  constructor(steps: ConfigurationStep[]) {
    super('The dry run is over');
    this.steps = steps.map(({ action, kind, id, fields }) => ({ action, kind, id, fields }));
  }
}

async function applyApis(
  change: Change,
  apis: Api[],
  prune: boolean,
): Promise<ConfigurationStep[]> {
  const rows = await change.tx.api.findMany({ where: { tenantId: change.tenantId } });
  const steps: ConfigurationStep[] = [];
  for (const row of prune ? rows : []) {
    if (apis.some(({ resource }) => resource === row.id)) continue;
    await removeApi(change, row);
    steps.push({ action: 'delete', kind: 'api', id: row.id, fields: [] });
  }
  for (const [index, api] of apis.entries()) {
    const row = rows.find(({ id }) => id === api.resource);
    if (!row) await under(`apis.${index}`, () => insertApi(change, api));
    const fields = row ? await under(`apis.${index}`, () => writeApi(change, row, api)) : [];
    steps.push({ action: row ? 'update' : 'create', kind: 'api', id: api.resource, fields });
  }
  return steps;
}

async function updateClient(
  change: Change,
  before: Row.Client,
  client: ConfiguredClient,
): Promise<ConfigurationStep> {
  const { id, disabled } = client;
  const { limits } = change.context;
  if (before.source === 'registration') {
    throw new InputError('id', 'names a client that registered itself', 'CONFLICT');
  }
  const settings = settingsOver(clientSettingsOf(before, limits), client, limits);
  const { row, secrets, changed } = await writeClientSettings(change, before, settings);
  const switched = disabled !== undefined && disabled !== row.disabled;
  if (switched)
    await (disabled ? revokeClientTokens(change, row, true) : enableClient(change, row));
  const fields = switched ? [...changed, 'disabled'] : changed;
  return { action: 'update', kind: 'client', id, fields, ...secrets };
}

async function applyClients(
  change: Change,
  clients: ConfiguredClient[],
  prune: boolean,
): Promise<ConfigurationStep[]> {
  const { tx, tenantId, configVersion } = change;
  const rows = await tx.client.findMany({ where: { tenantId } });
  const unlisted = new Map(rows.map((row) => [row.id, row]));
  const userIds = await userIdsAmong(
    change,
    clients.map(({ id }) => id),
  );
  const steps: ConfigurationStep[] = [];
  // A first apply can make thousands, so they are inserted together.
  const created: Prisma.ClientCreateManyInput[] = [];
  for (const [index, client] of (await withAllowedGroupIds(change, clients, rows)).entries()) {
    const { id, disabled } = client;
    const before = unlisted.get(id);
    unlisted.delete(id);
    if (before) {
      steps.push(await under(`clients.${index}`, () => updateClient(change, before, client)));
      continue;
    }
    if (userIds.has(id)) throw new InputError(`clients.${index}.id`, USER_ID_TAKEN, 'CONFLICT');
    const { data, secrets } = await under(`clients.${index}`, async () =>
      draftClient(change, client),
    );
    if (disabled)
      change.emit({ type: 'grantlog.client.disabled.v1', data: { clientId: id, configVersion } });
    created.push({ ...data, disabled });
    steps.push({ action: 'create', kind: 'client', id, fields: [], ...secrets });
  }
  for (const row of prune ? unlisted.values() : []) {
    if (row.source === 'registration') continue;
    await removeClient(change, row);
    steps.push({ action: 'delete', kind: 'client', id: row.id, fields: [] });
  }
  if (created.length > 0) {
    await tx.client.createMany({ data: created });
    await under('clients', () => checkClientQuota(change));
  }
  return steps;
}

export function configurationsOf(context: Context): Configurations {
  const { limits } = context;
  return {
    export: (tenantId) => exportConfiguration(context, tenantId),
    async apply(tenantId, document, { dryRun, prune, mailGuard }, author) {
      await probeTokenState(context, tenantId);
      return changeWithKeys(context, tenantId, author, async (change, needKeys) => {
        const { tenant, apis, clients, domains, mailServer, ...access } = parseConfiguration(
          change.settings,
          document,
          limits,
        );
        const { roles, groups } = parseConfiguredAccess(access);
        const policies = (clients ?? []).flatMap(({ settings }) => signingPoliciesOf(settings));
        if (!dryRun) await needKeys([tenant.tokens, ...policies]);
        const fields = await under('tenant', () => writeSettings(change, tenant));
        const all: ConfigurationStep[] = [
          { action: 'update', kind: 'tenant', id: change.row.slug, fields },
          ...(apis ? await applyApis(change, apis, prune) : []),
          ...(roles ? await applyRoles(change, roles, prune) : []),
          ...(groups ? await applyGroups(change, groups) : []),
          ...(clients ? await applyClients(change, clients, prune) : []),
          ...(groups && prune ? await pruneGroups(change, groups) : []),
          ...(domains ? await applyDomains(change, domains, prune) : []),
          ...(await applyMailServer(change, mailServer, mailGuard)),
        ];
        if (groups) await under('groups', () => checkGroupQuota(change));
        const steps = all.filter((step) => step.action !== 'update' || step.fields.length > 0);
        if (dryRun) throw new DryRunRollback(steps);
        return steps;
      }).catch((error: unknown) => {
        if (error instanceof DryRunRollback) return error.steps;
        throw error;
      });
    },
  };
}
