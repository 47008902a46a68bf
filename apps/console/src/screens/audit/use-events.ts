import { useDocumentVisibility, useThrottledCallback } from '@mantine/hooks';
import { useEffect, useRef, useState } from 'react';
import { away } from '../../api/away.ts';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { useSubscription, type Stream } from '../../api/use-subscription.ts';
import { usePages, type Pages } from '../../lists/use-pages.ts';
import { CURSOR, useUrlState } from '../../navigation/url-state.ts';
import { useStore } from '../../store.ts';
import { EventFields, type AuditEvent } from './event.ts';
import { newest } from './newest.ts';

const PAGE_SIZE = 25;
const REDRAW_MS = 500;

const Events = graphql(
  `
    query Events($filter: AuditFilter, $after: String) {
      auditIsCurrent
      auditEvents(filter: $filter, first: 25, after: $after) {
        nodes {
          ...EventFields
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  `,
  [EventFields],
);

const NewEvents = graphql(
  `
    subscription NewEvents($filter: AuditFilter, $after: String) {
      auditEvents(filter: $filter, after: $after) {
        ...EventFields
      }
    }
  `,
  [EventFields],
);

export interface LiveEvents {
  pages: Pages<AuditEvent>;
  stream: Stream;
  /** Whether the index lacks some of what has happened. */
  behind: boolean;
}

/** Pages of events. New ones enter the first page and push the oldest on to the next. */
export function useEvents(filter: SchemaType<'AuditFilter'>, paused: boolean): LiveEvents {
  const [after] = useUrlState(CURSOR);
  const hidden = useDocumentVisibility() === 'hidden';
  const isAway = useStore(away);
  const list = JSON.stringify([filter, after]);
  const none = { list, events: new Array<AuditEvent>() };
  const received = useRef(none);
  const [drawn, setDrawn] = useState(none);
  const redraw = useThrottledCallback(() => setDrawn(received.current), REDRAW_MS);

  const stream = useSubscription(
    NewEvents,
    { filter },
    {
      onData({ auditEvents: event }) {
        const earlier = received.current.list === list ? received.current.events : [];
        // One more than is shown tells that there is a next page.
        received.current = { list, events: newest([event], earlier).slice(0, PAGE_SIZE + 1) };
        redraw();
      },
      cursorOf: ({ auditEvents }) => auditEvents.cursor,
      pause: paused || hidden || isAway || after !== '',
    },
  );

  let behind = false;
  const pages = usePages(Events, { filter }, ({ auditEvents, auditIsCurrent }) => {
    behind = !auditIsCurrent;
    const all = newest(drawn.list === list ? drawn.events : [], auditEvents.nodes);
    const nodes = all.slice(0, PAGE_SIZE);
    const hasNextPage = auditEvents.pageInfo.hasNextPage || all.length > PAGE_SIZE;
    return { nodes, pageInfo: { hasNextPage, endCursor: nodes.at(-1)?.cursor ?? null } };
  });

  // A stream starts when it opens, so the page is read once more for what came before that.
  const caughtUp = useRef(false);
  useEffect(() => {
    if (stream.state !== 'live') caughtUp.current = false;
    else if (!caughtUp.current && !pages.loading) {
      caughtUp.current = true;
      pages.reload();
    }
  }, [stream.state, pages]);

  return { pages, stream, behind };
}
