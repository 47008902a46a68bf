import { searchEvents, type IndexedEvent, type Place } from '@grantlog/audit';
import { catalogue, isEventType, subjectsOf, type Actor } from '@grantlog/events';
import { browserName } from '@grantlog/service';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { connectionOf, cursorOf, pageArgs, paginate } from '../graphql/connection.ts';
import { tenantOf } from '../graphql/context.ts';
import { COST } from '../graphql/cost.ts';
import { AuditFilter, filterOf } from './filter.ts';
import { placeAt, timePosition } from './position.ts';
import { indexIsCurrent } from './trail.ts';

/** The search and the subscription take each other's cursors. */
export const EVENT_LIST = 'auditEvents';

export const eventPosition = ({ timeMs, seq }: Place): string => timePosition(timeMs, seq);

const ActorType = builder.objectRef<Actor>('Actor').implement({
  description: 'Who caused an event.',
  fields: (t) => ({
    type: t.exposeString('type', {
      description: 'One of `user`, `client`, `apiKey`, `operator`, `system` and `anonymous`.',
    }),
    id: t.exposeID('id', { nullable: true, description: 'The id of the user, client or API key.' }),
  }),
});

export const AuditEvent = builder.objectRef<IndexedEvent>('AuditEvent').implement({
  description: "One event of the tenant's log.",
  fields: (t) => {
    const subject = (name: 'client' | 'user' | 'grant') =>
      t.id({
        nullable: true,
        description: `The ${name} that the event is about.`,
        resolve: ({ event }) => subjectsOf(event)[`${name}Id`],
      });
    return {
      id: t.id({
        description: 'The same wherever the event is seen.',
        resolve: ({ event }) => event.id,
      }),
      type: t.string({
        description: 'Such as `grantlog.token.issued.v1`.',
        resolve: ({ event }) => event.type,
      }),
      summary: t.string({
        description: 'What the type means, in a sentence.',
        resolve: ({ event: { type } }) => (isEventType(type) ? catalogue[type].summary : type),
      }),
      time: t.field({
        type: 'DateTime',
        description: 'By the clock of the replica that wrote it.',
        resolve: ({ timeMs }) => new Date(timeMs),
      }),
      actor: t.field({
        type: ActorType,
        description: 'Who caused it.',
        resolve: ({ event }) => event.data.actor,
      }),
      browser: t.string({
        nullable: true,
        description: "The browser and system that the caller's User-Agent names, if any.",
        resolve: ({ event }) => browserName(event.data.userAgent),
      }),
      clientId: subject('client'),
      userId: subject('user'),
      grantId: subject('grant'),
      data: t.field({
        type: 'JSON',
        description: "The event's data, as the event reference describes it for the type.",
        resolve: ({ event }) => event.data,
      }),
      cloudEvent: t.field({
        type: 'JSON',
        description: 'The whole event, as the log and webhooks carry it.',
        resolve: ({ event }) => event,
      }),
      cursor: t.string({
        description: 'Pass it as `after` to go on from this event.',
        resolve: (place, _, context) => cursorOf(context, EVENT_LIST, eventPosition(place)),
      }),
    };
  },
});

const AuditEventConnection = connectionOf(AuditEvent);

builder.queryFields((t) => ({
  auditEvents: t.field({
    type: AuditEventConnection,
    description: "The tenant's events, newest first.",
    extensions: { ...allow.auditors, cost: COST.search },
    args: {
      ...pageArgs(t.arg),
      filter: t.arg({ type: AuditFilter, description: 'Which events to list.' }),
    },
    resolve(_, args, context) {
      const filter = filterOf(context, args.filter);
      return paginate<IndexedEvent>(context, args, {
        name: EVENT_LIST,
        position: eventPosition,
        async load({ limit, after }) {
          if (after === undefined) await indexIsCurrent(context);
          const search = { filter, limit, after: after === undefined ? after : placeAt(after) };
          return searchEvents(context.platform.database.pool, tenantOf(context).id, search);
        },
      });
    },
  }),
  auditIsCurrent: t.boolean({
    description:
      'Whether the audit index holds all that happened before this request. If not, events and grants may be missing from its answers.',
    extensions: allow.auditors,
    resolve: (_, __, context) => indexIsCurrent(context),
  }),
}));
