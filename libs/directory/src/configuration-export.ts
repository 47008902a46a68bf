import { setImmediate as nextTick } from 'node:timers/promises';
import { clientEntries, configurationDocument } from '@grantlog/tenancy';
import { withAllowedGroupNames } from './access/allowed-groups.ts';
import { exportAccess } from './access/configuration.ts';
import { apiOf } from './apis.ts';
import { clientSettingsOf } from './clients/record.ts';
import type { Context } from './context.ts';
import { mailServerOf } from './mail/server.ts';
import { found } from './rows.ts';
import { tenantSettingsOf } from './tenants/record.ts';

const CLIENTS_AT_A_TIME = 100;

// Not left to Postgres, whose order depends on the database's collation.
const byId = (one: { id: string }, other: { id: string }): number => (one.id < other.id ? -1 : 1);

export async function exportConfiguration(
  { database, limits }: Context,
  tenantId: string,
): Promise<object> {
  const prisma = await database.prisma();
  const row = await prisma.tenant.findUnique({
    where: { id: tenantId },
    include: {
      apis: true,
      domains: { select: { name: true } },
      clients: {
        where: { source: 'tenant' },
        select: { id: true, disabled: true, settings: true },
      },
    },
  });
  const tenant = found(row, 'tenant');
  const { groupNames, ...access } = await exportAccess(prisma, tenantId);

  const rows = tenant.clients.toSorted(byId);
  const clients: object[] = [];
  for (let start = 0; start < rows.length; start += CLIENTS_AT_A_TIME) {
    // Each client is parsed, so other tenants' requests are let in between.
    await nextTick();
    const configured = rows.slice(start, start + CLIENTS_AT_A_TIME).map((client) => {
      const { id, disabled } = client;
      const settings = clientSettingsOf(client, limits);
      return withAllowedGroupNames({ id, disabled, settings }, groupNames);
    });
    clients.push(...clientEntries(configured, limits));
  }
  const apis = tenant.apis.toSorted(byId).map((api) => apiOf(api, limits));
  const settings = tenantSettingsOf(tenant, limits);
  const names = tenant.domains.map(({ name }) => name).sort();
  // Left out while there is none, so that an earlier release can read the file.
  const domains = names.length > 0 ? names : undefined;
  const configuration = {
    tenant: settings,
    apis,
    domains,
    mailServer: mailServerOf(tenant),
    ...access,
  };
  return { ...configurationDocument(configuration, limits, tenant.signIn !== null), clients };
}
