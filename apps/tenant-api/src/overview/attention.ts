import { troubledWebhooks } from '@grantlog/audit';
import { concernsOf } from '@grantlog/directory';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { attentionItems, KINDS, type AttentionItem as Item } from './attention-items.ts';

const AttentionKind = builder.enumType('AttentionKind', {
  description: 'What is the matter. Later releases may add kinds.',
  values: Object.fromEntries(
    Object.entries(KINDS).map(([value, description]) => [value, { value, description }]),
  ),
});

const AttentionItem = builder.objectRef<Item>('AttentionItem').implement({
  description: 'Something that does not work, or soon will not.',
  fields: (t) => ({
    kind: t.expose('kind', { type: AttentionKind, description: 'What is the matter.' }),
    message: t.exposeString('message', { description: 'The same, for a person to read.' }),
    subjectId: t.exposeID('subjectId', {
      nullable: true,
      description: 'The webhook, API key, client, domain or quota that it is about.',
    }),
    dueAt: t.expose('dueAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When the key or the secret expires.',
    }),
  }),
});

const Attention = builder.objectRef<{ items: Item[] }>('Attention').implement({
  description: 'What an admin should look at.',
  fields: (t) => ({
    items: t.expose('items', {
      type: [AttentionItem],
      extensions: { listSize: 50 },
      description: 'The most urgent first. Of keys and of secrets, the ten that expire first.',
    }),
  }),
});

builder.queryField('attention', (t) =>
  t.field({
    type: Attention,
    description: 'What needs attention in the tenant.',
    extensions: { ...allow.readers, cost: COST.history },
    async resolve(_, _args, context) {
      const { database, directory } = context.platform;
      const tenant = tenantOf(context);
      const items = attentionItems({
        ...(await concernsOf(database, tenant.id)),
        tenant,
        webhooks: await troubledWebhooks(database.pool, tenant.id),
        canSendMail: (await directory.mail.setup(tenant.id)).route !== undefined,
      });
      return { items };
    },
  }),
);
