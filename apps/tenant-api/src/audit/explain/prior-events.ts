import { searchEvents, type Filter, type IndexedEvent } from '@grantlog/audit';
import { CLOCK_SLACK_SECONDS } from '@grantlog/runtime';
import { tenantOf, type Context } from '../../graphql/context.ts';
import { COST } from '../../graphql/cost.ts';
import { AuditEvent } from '../audit-event.ts';

const MAX_SIGN_INS = 5;

export const PRIOR_EVENTS = {
  type: [AuditEvent] satisfies [unknown],
  extensions: { cost: COST.search, listSize: MAX_SIGN_INS + 1 },
  description:
    'What led to the grant, oldest first: the sign-in of its browser session, and the consent that the user had last given the client.',
};

/** Sessions and consents outlive a grant, so their events do not name it. */
export async function priorEventsOf(
  context: Context,
  story: readonly IndexedEvent[],
): Promise<IndexedEvent[]> {
  const start = story.find(({ event }) => event.type === 'grantlog.grant.authorized.v1');
  if (start?.event.type !== 'grantlog.grant.authorized.v1') return [];
  const { userId, clientId, sessionId } = start.event.data.grant;
  const latest = (limit: number, filter: Filter): Promise<IndexedEvent[]> =>
    searchEvents(context.platform.database.pool, tenantOf(context).id, {
      filter: { ...filter, userId },
      limit,
    });
  const until = new Date(start.timeMs + 1);
  const consent = { types: ['grantlog.consent.given.v1'], clientId };
  const [signIns, given, nearby] = await Promise.all([
    sessionId === undefined
      ? []
      : latest(MAX_SIGN_INS, { types: ['grantlog.session.started.v1'], about: sessionId, until }),
    latest(1, { ...consent, until }),
    // The request that made the grant may have recorded its consent a moment after it.
    latest(MAX_SIGN_INS, {
      ...consent,
      since: until,
      until: new Date(start.timeMs + CLOCK_SLACK_SECONDS * 1000),
    }),
  ]);
  const { requestId } = start.event.data;
  const own = nearby.find(({ event }) => requestId && event.data.requestId === requestId);
  return [...signIns, ...(own ? [own] : given)].sort((one, other) => one.timeMs - other.timeMs);
}
