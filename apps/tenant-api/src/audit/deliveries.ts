import { eventOfDelivery, findDelivery, requeueDelivery, searchDeliveries } from '@grantlog/audit';
import type { Attempt, Delivery } from '@grantlog/audit';
import { allow } from '../graphql/access.ts';
import { builder, IdInput } from '../graphql/builder.ts';
import { connectionOf, pageArgs, paginate } from '../graphql/connection.ts';
import type { Connection, PageArgs } from '../graphql/connection.ts';
import { authorOf, tenantOf, type Context } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { failure } from '../graphql/errors.ts';
import { rowAt, timePosition } from './position.ts';

const DeliveryStatus = builder.enumType('DeliveryStatus', {
  description: 'The status of a delivery.',
  values: {
    PENDING: { value: 'pending', description: 'It is queued, under way, or waiting for a retry.' },
    DELIVERED: { value: 'delivered', description: 'The endpoint answered with a 2xx status.' },
    FAILED: {
      value: 'failed',
      description: 'It will not be tried again unless it is redelivered.',
    },
  } as const,
});

const DeliveryAttempt = builder.objectRef<Attempt>('DeliveryAttempt').implement({
  description: 'One request to an endpoint.',
  fields: (t) => ({
    time: t.field({
      type: 'DateTime',
      description: 'When it began.',
      resolve: ({ time }) => new Date(time),
    }),
    durationMs: t.exposeInt('durationMs', { description: 'How long it took, in milliseconds.' }),
    httpStatus: t.exposeInt('httpStatus', {
      nullable: true,
      description: 'The answer, if one came.',
    }),
    error: t.exposeString('error', { nullable: true, description: 'Why it failed, if it did.' }),
  }),
});

const DeliveryType = builder.objectRef<Delivery>('Delivery').implement({
  description: 'One event on its way to a webhook, or one logout on its way to a client.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'What `redeliver` takes.' }),
    eventId: t.exposeID('eventId', { description: 'The event that it carries or that caused it.' }),
    eventType: t.exposeString('eventType', { description: "That event's type." }),
    cloudEvent: t.field({
      type: 'JSON',
      nullable: true,
      extensions: { cost: COST.lookUp },
      description: 'That event, which is the body that a webhook gets. Null once it is dropped.',
      resolve: (delivery, _, { platform }) => eventOfDelivery(platform.database.pool, delivery),
    }),
    status: t.expose('status', { type: DeliveryStatus, description: 'Its status.' }),
    createdAt: t.expose('createdAt', {
      type: 'DateTime',
      description: 'When it was first queued.',
    }),
    nextAttemptAt: t.expose('dueAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it is due, while it is pending.',
    }),
    attempts: t.expose('attempts', {
      type: [DeliveryAttempt],
      extensions: { listSize: 5 },
      description: 'The last 20, newest first.',
    }),
  }),
});

const DeliveryConnection = connectionOf(DeliveryType);

const DeliveryPayload = builder.objectRef<{ delivery: Delivery }>('DeliveryPayload').implement({
  description: 'The result of a change to a delivery.',
  fields: (t) => ({
    delivery: t.expose('delivery', { type: DeliveryType, description: 'The delivery.' }),
  }),
});

function page(
  context: Context,
  kind: Delivery['kind'],
  recipientId: string,
  args: PageArgs & { status?: Delivery['status'] | null | undefined },
): Promise<Connection<Delivery>> {
  const lane = { tenantId: tenantOf(context).id, kind, recipientId };
  const status = args.status ?? undefined;
  return paginate<Delivery>(context, args, {
    name: 'deliveries',
    position: ({ createdAt, id }) => timePosition(createdAt.getTime(), id),
    load: ({ limit, after }) =>
      searchDeliveries(context.platform.database, lane, { status, limit, after: rowAt(after) }),
  });
}

builder.queryFields((t) => {
  const listArgs = {
    ...pageArgs(t.arg),
    status: t.arg({ type: DeliveryStatus, description: 'Only those with this status.' }),
  };
  return {
    delivery: t.field({
      type: DeliveryType,
      nullable: true,
      description: 'One webhook delivery or logout of the last seven days.',
      extensions: allow.readers,
      args: { id: t.arg.id({ required: true, description: "The delivery's id." }) },
      resolve: (_, { id }, context) =>
        findDelivery(context.platform.database, tenantOf(context).id, id),
    }),
    webhookDeliveries: t.field({
      type: DeliveryConnection,
      description: "A webhook's deliveries of the last seven days, newest first.",
      extensions: allow.readers,
      args: { webhookId: t.arg.id({ required: true, description: 'The webhook.' }), ...listArgs },
      resolve: (_, args, context) => page(context, 'webhook', args.webhookId, args),
    }),
    logoutDeliveries: t.field({
      type: DeliveryConnection,
      description: "A client's back-channel logouts of the last seven days, newest first.",
      extensions: allow.readers,
      args: { clientId: t.arg.id({ required: true, description: 'The client.' }), ...listArgs },
      resolve: (_, args, context) => page(context, 'logout', args.clientId, args),
    }),
  };
});

builder.mutationField('redeliver', (t) =>
  t.field({
    type: DeliveryPayload,
    description: 'Sends a webhook delivery or a logout again now, with a fresh round of retries.',
    extensions: allow.admin,
    args: { input: t.arg({ type: IdInput, required: true, description: 'The delivery.' }) },
    resolve(_, { input }, context) {
      const tenantId = tenantOf(context).id;
      return context.platform.directory.commit(tenantId, authorOf(context), async (tx, emit) => {
        const delivery = await requeueDelivery(tx, tenantId, input.id);
        if (!delivery) throw failure('NOT_FOUND', 'There is no such delivery', 'id');
        emit({ type: 'grantlog.delivery.requeued.v1', data: { deliveryId: delivery.id } });
        return { delivery };
      });
    },
  }),
);
