import { Mail } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { PagedTable } from '../../lists/paged-table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { MESSAGE_COLUMNS } from '../sign-in/mail/columns.tsx';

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

export function MailTab({ userId }: { userId: string }): ReactNode {
  const pages = usePages(Messages, { userId }, (data) => data.mailMessages, { everyMs: RELOAD_MS });
  return (
    <PagedTable
      label="Mail"
      pages={pages}
      keyOf={({ id }) => id}
      columns={MESSAGE_COLUMNS}
      empty={{
        icon: Mail,
        title: 'No mail',
        description: 'Nothing was sent to this user in the last 14 days.',
      }}
    />
  );
}
