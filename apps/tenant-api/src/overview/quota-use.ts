import { concernsOf } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';

type Use = Record<'users' | 'clients' | 'apis' | 'apiKeys', number>;

const QuotaUse = builder.objectRef<Use>('QuotaUse').implement({
  description: "What counts against a tenant's quotas.",
  fields: (t) => ({
    users: t.exposeInt('users', { description: 'Against `maxUsers`.' }),
    clients: t.exposeInt('clients', { description: 'Against `maxClients`.' }),
    apis: t.exposeInt('apis', { description: 'Against `maxApis`.' }),
    apiKeys: t.exposeInt('apiKeys', { description: 'Against `maxApiKeys`.' }),
  }),
});

builder.queryField('quotaUse', (t) =>
  t.field({
    type: QuotaUse,
    description: 'How much of its quotas the tenant uses.',
    extensions: { ...allow.readers, cost: COST.history },
    async resolve(_, _args, context) {
      const { id, userCount } = tenantOf(context);
      const { clients, apis, apiKeys } = await concernsOf(context.platform.database, id);
      return { users: userCount, clients, apis, apiKeys };
    },
  }),
);
