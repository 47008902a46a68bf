import { Button, Paper } from '@mantine/core';
import { Inbox } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { graphql, type ResultOf } from '../../../api/graphql.ts';
import { Dialog } from '../../../dialogs/dialog.tsx';
import { CopyText } from '../../../display/copy.tsx';
import { Facts } from '../../../display/facts.tsx';
import { ExternalLink } from '../../../display/links.tsx';
import { RelativeTime } from '../../../display/relative-time.tsx';
import { ListHeading } from '../../../lists/list-heading.tsx';
import { PagedTable } from '../../../lists/paged-table.tsx';
import { NameCell } from '../../../lists/table.tsx';
import { usePages } from '../../../lists/use-pages.ts';

const List = graphql(`
  query MailInbox($after: String) {
    mailInbox(first: 10, after: $after) {
      nodes {
        id
        recipient
        subject
        text
        link
        code
        createdAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

type Message = ResultOf<typeof List>['mailInbox']['nodes'][number];

const RELOAD_MS = 3000;

function Letter({ recipient, createdAt, link, code, text }: Message): ReactNode {
  return (
    <>
      <Facts
        of={{
          To: recipient,
          Sent: <RelativeTime time={createdAt} />,
          Link: link && <ExternalLink href={link}>Open the link</ExternalLink>,
          Code: code && <CopyText label="the code" value={code} />,
        }}
      />
      <Paper withBorder p="md" style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
        {text}
      </Paper>
    </>
  );
}

export function DemoInbox(): ReactNode {
  const pages = usePages(List, {}, (data) => data.mailInbox, { name: 'inbox', everyMs: RELOAD_MS });
  const [open, setOpen] = useState<Message>();
  return (
    <>
      <PagedTable
        label="Demo inbox"
        pages={pages}
        keyOf={({ id }) => id}
        onOpen={setOpen}
        toolbar={
          <ListHeading
            title="Demo inbox"
            description="With no mail server, the demo's mail arrives here. Its links and codes work."
          />
        }
        columns={[
          {
            title: 'Subject',
            cell: ({ subject, recipient }) => (
              <NameCell icon={Inbox} name={subject} detail={recipient} />
            ),
          },
          { title: 'Sent', width: 140, cell: ({ createdAt }) => <RelativeTime time={createdAt} /> },
          {
            title: 'Read',
            untitled: true,
            width: 90,
            cell: (message) => (
              <Button
                variant="default"
                size="xs"
                aria-label={`Read ${message.subject}`}
                onClick={() => setOpen(message)}
              >
                Read
              </Button>
            ),
          },
        ]}
        empty={{
          icon: Inbox,
          title: 'The inbox is empty',
          description:
            'Send a test message, invite someone, or reset a password on the sign-in page.',
        }}
      />
      {open && (
        <Dialog title={open.subject} onClose={() => setOpen(undefined)}>
          <Letter {...open} />
        </Dialog>
      )}
    </>
  );
}
