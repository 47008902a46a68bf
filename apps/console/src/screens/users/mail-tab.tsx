import { Mail } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge, type Tone } from '../../display/status-badge.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';

const Messages = graphql(`
  query UserMail($userId: ID!, $after: String) {
    mailMessages(userId: $userId, first: 25, after: $after) {
      nodes {
        id
        kind
        recipient
        status
        lastError
        createdAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const RELOAD_MS = 5000;
const TONES: Record<SchemaType<'MailStatus'>, Tone> = {
  SENT: 'success',
  PENDING: 'info',
  FAILED: 'danger',
  EXPIRED: 'warning',
};

const inWords = (name: string): string =>
  name.charAt(0) +
  name.slice(1).toLowerCase().replaceAll('_', ' ').replace('email', 'e-mail address');

export function MailTab({ userId }: { userId: string }): ReactNode {
  const pages = usePages(Messages, { userId }, (data) => data.mailMessages, { everyMs: RELOAD_MS });
  return (
    <PagedTable
      label="Mail"
      pages={pages}
      keyOf={({ id }) => id}
      columns={[
        {
          title: 'Message',
          cell: ({ kind, recipient }) => (
            <NameCell icon={Mail} name={inWords(kind)} detail={recipient} />
          ),
        },
        {
          title: 'Status',
          width: 120,
          cell: ({ status }) => <StatusBadge tone={TONES[status]}>{inWords(status)}</StatusBadge>,
        },
        { title: 'Last error', cell: ({ lastError }) => lastError },
        { title: 'Queued', width: 140, cell: ({ createdAt }) => <RelativeTime time={createdAt} /> },
      ]}
      empty={{
        icon: Mail,
        title: 'No mail',
        description: 'Nothing was sent to this user in the last 14 days.',
      }}
    />
  );
}
