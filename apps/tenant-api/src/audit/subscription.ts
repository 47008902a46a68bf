import { setTimeout as sleep } from 'node:timers/promises';
import { feedEnd, readFeed, type Filter, type IndexedEvent } from '@grantlog/audit';
import { allow } from '../graphql/access.ts';
import { builder } from '../graphql/builder.ts';
import { cursorOf, positionOf } from '../graphql/connection.ts';
import { tenantOf, type Context } from '../graphql/context.ts';
import { badInput, rateLimited } from '../graphql/errors.ts';
import { AuditEvent, EVENT_LIST, eventPosition } from './audit-event.ts';
import { AuditFilter, filterOf } from './filter.ts';
import { placeAt } from './position.ts';
import { indexIsCurrent } from './trail.ts';

const POLL_MS = 500;
const CONFIRM_IDLE_MS = 3000;
const MAX_PER_TENANT = 10;
const MAX_PER_REPLICA = 500;
const RETRY_SECONDS = 10;

const subscribers = new Set<Context>();

/** Holds a place for the caller until it has gone. */
function admit(context: Context): void {
  const { id } = tenantOf(context);
  const ofTenant = [...subscribers].filter((other) => tenantOf(other).id === id).length;
  if (ofTenant >= MAX_PER_TENANT) {
    throw rateLimited(`A tenant may have ${MAX_PER_TENANT} subscriptions open`, RETRY_SECONDS);
  }
  if (subscribers.size >= MAX_PER_REPLICA) {
    throw rateLimited('The server has too many subscriptions open', RETRY_SECONDS);
  }
  if (context.signal.aborted) return;
  subscribers.add(context);
  context.signal.addEventListener('abort', () => subscribers.delete(context), { once: true });
}

async function currentEnd(context: Context): Promise<number> {
  await indexIsCurrent(context);
  return feedEnd(context.platform.database.pool, tenantOf(context).id);
}

async function resumePoint(context: Context, cursor: string): Promise<number> {
  const { seq } = placeAt(positionOf(context, EVENT_LIST, cursor));
  const { pool } = context.platform.database;
  const { id } = tenantOf(context);
  if (seq > (await feedEnd(pool, id)))
    throw badInput('after', 'lies past the end of the audit index');
  if ((await readFeed(pool, id, seq, {})).gap) {
    throw badInput('after', 'is too old: events that followed it have passed their retention');
  }
  return seq;
}

async function* follow(
  context: Context,
  fromSeq: number,
  filter: Filter,
): AsyncGenerator<IndexedEvent> {
  const { platform, signal } = context;
  let confirmedAt = performance.now();
  try {
    for (let seq = fromSeq; !signal.aborted;) {
      const page = await readFeed(platform.database.pool, tenantOf(context).id, seq, filter);
      // After the read, so that nothing that followed the key's revocation is sent.
      if (page.events.length > 0 || performance.now() - confirmedAt > CONFIRM_IDLE_MS) {
        await context.confirmKey();
        confirmedAt = performance.now();
      }
      yield* page.events;
      if (page.throughSeq === seq) await sleep(POLL_MS, null, { signal }).catch(() => null);
      seq = page.throughSeq;
    }
  } finally {
    subscribers.delete(context);
  }
}

builder.queryField('auditCursor', (t) =>
  t.string({
    description: 'A cursor from which a subscription gets every event that is yet to come.',
    extensions: allow.auditors,
    async resolve(_, __, context) {
      const seq = await currentEnd(context);
      return cursorOf(context, EVENT_LIST, eventPosition({ timeMs: Date.now(), seq }));
    },
  }),
);

builder.subscriptionType({
  description: 'Served as server-sent events: send `Accept: text/event-stream`.',
  fields: (t) => ({
    auditEvents: t.field({
      type: AuditEvent,
      description: 'Each event as it is indexed. It ends when the key is revoked.',
      extensions: allow.auditors,
      args: {
        after: t.arg.string({
          description:
            'The `cursor` of the last event received, or `auditCursor`. With none, it starts now.',
        }),
        filter: t.arg({ type: AuditFilter, description: 'Which events to send.' }),
      },
      async subscribe(_, args, context) {
        const filter = filterOf(context, args.filter);
        const { after } = args;
        const seq = await (typeof after === 'string'
          ? resumePoint(context, after)
          : currentEnd(context));
        admit(context);
        return follow(context, seq, filter);
      },
      resolve: (event) => event,
    }),
  }),
});
