import { searchEvents, searchGrants, type IndexedEvent, type ListedGrant } from '@grantlog/audit';
import { whyGrantInactive, type Issuer } from '@grantlog/issuer';
import { allow } from '../../graphql/access.ts';
import { builder } from '../../graphql/builder.ts';
import { COST } from '../../graphql/cost.ts';
import { AuditEvent } from '../audit-event.ts';
import { Grant, type JudgedGrant } from '../grants.ts';
import { indexIsCurrent, openIssuer } from '../trail.ts';
import { revocationBy, type Revocable } from './cause.ts';
import { PRIOR_EVENTS, priorEventsOf } from './prior-events.ts';
import { storyOf, type Story } from './story.ts';

const FIRST_EVENTS = 10;

interface Explanation extends Story {
  grant: JudgedGrant;
  endedBy: IndexedEvent | undefined;
}

/** The list of grants drops one when it expires, and its events may stay longer. */
async function grantOf({ platform, tenant }: Issuer, id: string): Promise<ListedGrant | undefined> {
  const { pool } = platform.database;
  const [listed] = await searchGrants(pool, tenant.id, { id, limit: 1 });
  if (listed) return listed;
  const search = { filter: { grantId: id }, limit: FIRST_EVENTS, oldestFirst: true };
  const events = await searchEvents(pool, tenant.id, search);
  return events.flatMap(({ event: { data }, timeMs }) =>
    'grant' in data && data.grant?.id === id ? { ...data.grant, createdAt: new Date(timeMs) } : [],
  )[0];
}

async function explainGrant(issuer: Issuer, id: string): Promise<Explanation | undefined> {
  const grant = await grantOf(issuer, id);
  if (!grant) return undefined;
  const { clientId, userId, scope, authTime: since, expiresAt } = grant;
  const whole: Revocable = { grantId: id, clientId, userId, scope, since, expiresAt, grant };
  const [inactiveReason, story] = await Promise.all([
    whyGrantInactive(issuer, grant),
    storyOf(issuer, whole, []),
  ]);
  const endedBy =
    inactiveReason &&
    story.events.find(({ event }) => revocationBy(event, whole) === inactiveReason);
  return { ...story, grant: { ...grant, inactiveReason }, endedBy };
}

const GrantExplanation = builder.objectRef<Explanation>('GrantExplanation').implement({
  description: 'The status and history of a grant.',
  fields: (t) => ({
    grant: t.expose('grant', { type: Grant, description: 'As it is now.' }),
    endedBy: t.expose('endedBy', {
      type: AuditEvent,
      nullable: true,
      description: "The event behind the grant's `reason`. Null if it is active or has expired.",
    }),
    priorEvents: t.field({
      ...PRIOR_EVENTS,
      resolve: ({ events }, _, context) => priorEventsOf(context, events),
    }),
    events: t.expose('events', {
      type: [AuditEvent],
      extensions: { listSize: 100 },
      description: 'Its events, and any that revoked it along with others, oldest first.',
    }),
    truncated: t.exposeBoolean('truncated', {
      description: 'Whether it has too many events for all to be here. `auditEvents` pages them.',
    }),
  }),
});

builder.queryField('explainGrant', (t) =>
  t.field({
    type: GrantExplanation,
    nullable: true,
    description:
      'Whether a grant is active, why not if it is not, and its events in order. Null if the tenant has no record of it.',
    extensions: { ...allow.auditors, cost: COST.history },
    args: { id: t.arg.id({ required: true, description: 'The `grantId` of its events.' }) },
    async resolve(_, { id }, context) {
      await indexIsCurrent(context);
      return explainGrant(await openIssuer(context), id);
    },
  }),
);
