import {
  bulkRevocationsOf,
  eventsOfTokens,
  searchEvents,
  type IndexedEvent,
} from '@grantlog/audit';
import type { Issuer } from '@grantlog/issuer';
import { CLOCK_SLACK_SECONDS } from '@grantlog/runtime';
import { revocationBy, type Revocable } from './cause.ts';

// Of a long grant: this many from its start, from the credential's issue, and from its end.
const STRETCH = 200;

export interface Story {
  /** The oldest first. */
  events: IndexedEvent[];
  truncated: boolean;
}

async function grantStory(
  { platform, tenant }: Issuer,
  grantId: string,
  since: Date,
): Promise<Story> {
  const stretch = (oldestFirst: boolean, from?: Date): Promise<IndexedEvent[]> =>
    searchEvents(platform.database.pool, tenant.id, {
      filter: { grantId, since: from },
      limit: STRETCH,
      oldestFirst,
    });
  const start = await stretch(true);
  if (start.length < STRETCH) return { events: start, truncated: false };
  const [middle, end] = await Promise.all([stretch(true, since), stretch(false)]);
  const truncated = !end.some(({ seq }) => seq === start.at(-1)?.seq);
  return { events: [...start, ...middle, ...end], truncated };
}

/** The events of a credential, of its grant, of its exchange chain, and of any bulk revocation. */
export async function storyOf(
  issuer: Issuer,
  credential: Revocable,
  own: readonly IndexedEvent[],
): Promise<Story> {
  const { pool } = issuer.platform.database;
  const { id } = issuer.tenant;
  const { grantId, clientId, userId, accessToken } = credential;
  const lineage = accessToken?.lineage ?? [];
  const since = new Date((credential.since - CLOCK_SLACK_SECONDS) * 1000);
  const clientIds = [clientId, ...lineage.map((ancestor) => ancestor.clientId)];
  const actors = accessToken?.delegations?.map((delegation) => delegation.userId) ?? [];
  const userIds = userId === undefined ? actors : [userId, ...actors];
  const [ofGrant, ofAncestors, bulkRevocations] = await Promise.all([
    grantId === undefined
      ? undefined
      : grantStory(issuer, grantId, new Date(credential.since * 1000)),
    lineage.length > 0
      ? eventsOfTokens(
          pool,
          id,
          lineage.map(({ hash }) => hash),
        )
      : [],
    bulkRevocationsOf(pool, id, { clientIds, userIds, since }),
  ]);
  const revocation = bulkRevocations.find(({ event }) => revocationBy(event, credential));
  const all = [
    ...own,
    ...(ofGrant?.events ?? []),
    ...ofAncestors,
    ...(revocation ? [revocation] : []),
  ];
  const events = [...new Map(all.map((found) => [found.seq, found])).values()];
  events.sort((one, other) => one.timeMs - other.timeMs || one.seq - other.seq);
  return { events, truncated: ofGrant?.truncated ?? false };
}
