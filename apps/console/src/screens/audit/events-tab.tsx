import { useThrottledCallback } from '@mantine/hooks';
import { ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { useSubscription } from '../../api/use-subscription.ts';
import { ObjectLink } from '../../display/links.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';

const Events = graphql(`
  query Events($filter: AuditFilter, $after: String) {
    auditEvents(filter: $filter, first: 25, after: $after) {
      nodes {
        id
        type
        summary
        time
        actor {
          type
          id
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const NewEvents = graphql(`
  subscription NewEvents($filter: AuditFilter, $after: String) {
    auditEvents(filter: $filter, after: $after) {
      cursor
    }
  }
`);

const RELOAD_MS = 2000;

const ACTORS: Record<string, string> = {
  apiKey: 'An API key',
  operator: 'The operator',
  system: 'Grantlog',
  anonymous: 'A visitor',
};

function Actor({ type, id }: { type: string; id: string | null }): ReactNode {
  if (id && (type === 'user' || type === 'client')) return <ObjectLink kind={type} id={id} />;
  return ACTORS[type] ?? type;
}

/** The events of one object, newest first. The first page follows new ones. */
export function EventsTab({ filter }: { filter: SchemaType<'AuditFilter'> }): ReactNode {
  const pages = usePages(Events, { filter }, (data) => data.auditEvents);
  useSubscription(
    NewEvents,
    { filter },
    {
      onData: useThrottledCallback(pages.reload, RELOAD_MS),
      cursorOf: ({ auditEvents }) => auditEvents.cursor,
      pause: pages.previous !== undefined,
    },
  );
  return (
    <PagedTable
      label="Events"
      pages={pages}
      keyOf={({ id }) => id}
      columns={[
        {
          title: 'Event',
          cell: ({ summary, type }) => <NameCell name={summary} detail={type} code />,
        },
        { title: 'By', width: '25%', cell: ({ actor }) => <Actor {...actor} /> },
        { title: 'When', width: 150, cell: ({ time }) => <RelativeTime time={time} /> },
      ]}
      empty={{
        icon: ScrollText,
        title: 'No events',
        description: 'They appear here as they happen, and stay for the retention period.',
      }}
    />
  );
}
