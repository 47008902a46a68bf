import { Group } from '@mantine/core';
import { MonitorSmartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { ObjectLink } from '../../display/links.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { ListHeading } from '../../lists/list-heading.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { levelName } from '../audit/explain/sign-in-level.ts';
import { titleOf, type UserProps } from './user.ts';

const Sessions = graphql(`
  query UserSessions($userId: ID!, $after: String) {
    sessions(userId: $userId, first: 25, after: $after) {
      nodes {
        id
        browser
        ipAddress
        acr
        clientIds
        signedInAt
        expiresAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const End = graphql(`
  mutation RevokeSession($id: ID!) {
    revokeSession(input: { id: $id }) {
      id
    }
  }
`);

const EndAll = graphql(`
  mutation RevokeUserSessions($id: ID!) {
    revokeUserSessions(input: { id: $id }) {
      user {
        id
      }
    }
  }
`);

const AFTERWARDS = [
  'Clients that have back-channel logout are told.',
  'Tokens stay active. To revoke them too, use Revoke tokens on the Profile tab.',
];

export function SessionsTab({ user }: UserProps): ReactNode {
  const pages = usePages(Sessions, { userId: user.id }, (data) => data.sessions);
  return (
    <PagedTable
      label="Sessions"
      pages={pages}
      keyOf={({ id }) => id}
      toolbar={
        Boolean(pages.data?.length) && (
          <>
            <ListHeading
              title="Sessions"
              description="The browsers in which the user is signed in."
            />
            <ConfirmButton
              label="End all"
              title={`Sign ${titleOf(user)} out of every browser?`}
              consequences={AFTERWARDS}
              mutation={EndAll}
              variables={{ id: user.id }}
              done="Sessions ended"
            />
          </>
        )
      }
      columns={[
        {
          title: 'Browser',
          cell: ({ browser, ipAddress }) => (
            <NameCell
              icon={MonitorSmartphone}
              name={browser ?? 'Unknown browser'}
              detail={ipAddress}
              code
            />
          ),
        },
        {
          title: 'Clients',
          optional: true,
          cell: ({ clientIds }) => (
            <Group gap="xs">
              {clientIds.length === 0
                ? 'None'
                : clientIds.map((id) => <ObjectLink key={id} kind="client" id={id} />)}
            </Group>
          ),
        },
        { title: 'Level', width: 160, cell: ({ acr }) => levelName(acr) },
        {
          title: 'Signed in',
          width: 140,
          cell: ({ signedInAt }) => <RelativeTime time={signedInAt} />,
        },
        {
          title: 'Expires',
          width: 120,
          optional: true,
          cell: ({ expiresAt }) => <RelativeTime time={expiresAt} />,
        },
        {
          title: 'Actions',
          untitled: true,
          width: 90,
          align: 'right',
          cell: ({ id, browser }) => (
            <ConfirmButton
              small
              label="End"
              title={`Sign out ${browser ?? 'this browser'}?`}
              consequences={AFTERWARDS}
              mutation={End}
              variables={{ id }}
              done="Session ended"
            />
          ),
        },
      ]}
      empty={{
        icon: MonitorSmartphone,
        title: 'No sessions',
        description: 'The user is not signed in with any browser.',
      }}
    />
  );
}
