import {
  listWebhooks,
  MAX_WEBHOOKS,
  troubledWebhooks,
  webhookBacklogs,
  type Webhook,
} from '@grantlog/audit';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import { perRequest, tenantOf, type Context } from '../graphql/context.ts';
import { rowAt, timePosition } from './position.ts';

const backlogs = perRequest((context) =>
  webhookBacklogs(context.platform.database.pool, tenantOf(context).id),
);

const troubled = perRequest((context) =>
  troubledWebhooks(context.platform.database.pool, tenantOf(context).id),
);

export const DEFAULT_MEDIA_TYPE: string = 'application/json';

export const WebhookMediaType = builder.enumType('WebhookMediaType', {
  description: "The `Content-Type` of a webhook's deliveries. The body is the same with each.",
  values: {
    JSON: { value: DEFAULT_MEDIA_TYPE, description: '`application/json`.' },
    CLOUDEVENTS_JSON: {
      value: 'application/cloudevents+json',
      description: '`application/cloudevents+json`, by which a CloudEvents SDK knows an event.',
    },
  },
});

export const WebhookType = builder.objectRef<Webhook>('Webhook').implement({
  description: "An endpoint that is sent the tenant's events, signed as Standard Webhooks.",
  fields: (t) => {
    const backlog = (name: 'pending' | 'unqueued', description: string) =>
      t.int({
        description,
        async resolve(webhook, _, context) {
          const found = (await backlogs(context)).find(({ id }) => id === webhook.id);
          return Math.min(found?.[name] ?? 0, 2 ** 31 - 1);
        },
      });
    return {
      id: t.exposeID('id', { description: "The webhook's id." }),
      url: t.exposeString('url', { description: 'Where events are posted.' }),
      description: t.exposeString('description', { description: 'What it is for.' }),
      types: t.exposeStringList('types', {
        description:
          'The event types and patterns that it receives, in their full form. An empty list means all types.',
      }),
      mediaType: t.expose('mediaType', {
        type: WebhookMediaType,
        description: 'How deliveries are labelled.',
      }),
      enabled: t.exposeBoolean('enabled', {
        description:
          'False while it is paused. Its events then wait, and are sent when it is resumed.',
      }),
      failing: t.boolean({
        description: 'It is enabled, and a delivery waits for a retry or the latest has failed.',
        resolve: async (webhook, _, context) =>
          (await troubled(context)).some(({ id, enabled }) => enabled && id === webhook.id),
      }),
      createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }),
      pendingDeliveries: backlog('pending', 'Deliveries that are queued or being retried.'),
      waitingEvents: backlog(
        'unqueued',
        'Events, of any type, that are yet to be queued or passed over.',
      ),
    };
  },
});

const WebhookConnection = connectionOf(WebhookType);

const webhooksOf = (context: Context): Promise<Webhook[]> =>
  listWebhooks(context.platform.database, tenantOf(context).id);

builder.queryFields((t) => ({
  webhook: t.field({
    type: WebhookType,
    nullable: true,
    description: 'One webhook.',
    extensions: allow.readers,
    args: { id: t.arg.id({ required: true, description: "The webhook's id." }) },
    resolve: async (_, args, context) =>
      (await webhooksOf(context)).find(({ id }) => id === args.id),
  }),
  webhooks: t.field({
    type: WebhookConnection,
    description: `The tenant's webhooks, oldest first. It may have ${MAX_WEBHOOKS}.`,
    extensions: allow.readers,
    args: pageArgs(t.arg),
    resolve: (_, args, context) =>
      paginate<Webhook>(context, args, {
        name: 'webhooks',
        position: ({ createdAt, id }) => timePosition(createdAt.getTime(), id),
        load: ({ limit, after }) =>
          listWebhooks(context.platform.database, tenantOf(context).id, {
            limit,
            after: rowAt(after),
          }),
      }),
  }),
}));
