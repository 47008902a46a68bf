import { Mail } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../../api/graphql.ts';
import { ConfirmButton } from '../../../dialogs/confirm-button.tsx';
import { FilterSelect } from '../../../lists/filters.tsx';
import { ListHeading } from '../../../lists/list-heading.tsx';
import { PagedTable } from '../../../lists/paged-table.tsx';
import { usePages } from '../../../lists/use-pages.ts';
import { useUrlState } from '../../../navigation/url-state.ts';
import { MESSAGE_COLUMNS } from './columns.tsx';

const List = graphql(`
  query MailMessages($status: MailStatus, $after: String) {
    mailMessages(status: $status, first: 25, after: $after) {
      nodes {
        id
        kind
        recipient
        status
        attempts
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

const Retry = graphql(`
  mutation RetryMail($id: ID!) {
    retryMail(input: { id: $id }) {
      mailMessage {
        id
      }
    }
  }
`);

const RELOAD_MS = 5000;
const STATUSES = ['PENDING', 'SENT', 'FAILED', 'EXPIRED'] as const;
const OPTIONS = {
  '': 'Any status',
  PENDING: 'Pending',
  SENT: 'Sent',
  FAILED: 'Failed',
  EXPIRED: 'Expired',
};

export function Messages(): ReactNode {
  const [chosen, choose] = useUrlState('status');
  const status = STATUSES.find((each) => each === chosen) ?? null;
  const pages = usePages(List, { status }, (data) => data.mailMessages, { everyMs: RELOAD_MS });
  return (
    <PagedTable
      label="Messages"
      pages={pages}
      keyOf={({ id }) => id}
      filtered={status !== null}
      toolbar={
        <>
          <ListHeading title="Messages" description="Those of the last 14 days." />
          <FilterSelect label="Status" value={status ?? ''} onChange={choose} options={OPTIONS} />
        </>
      }
      columns={[
        ...MESSAGE_COLUMNS,
        { title: 'Attempts', width: 100, optional: true, cell: ({ attempts }) => attempts },
        {
          title: 'Retry',
          untitled: true,
          width: 90,
          cell: ({ id, status, attempts, recipient }) =>
            status === 'PENDING' &&
            attempts > 0 && (
              <ConfirmButton
                label="Retry"
                aria-label={`Retry the message to ${recipient ?? 'a deleted user'}`}
                look="plain"
                small
                title="Try this message again?"
                consequences={['It is tried at once, and does not wait for its next turn.']}
                mutation={Retry}
                variables={{ id }}
                done="Message queued"
              />
            ),
        },
      ]}
      empty={{
        icon: Mail,
        title: 'No messages',
        description: 'Each message appears here, with whether it was sent.',
      }}
    />
  );
}
