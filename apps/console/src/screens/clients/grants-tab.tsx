import { Handshake } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ObjectLink } from '../../display/links.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge, Tags } from '../../display/status-badge.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { useViewer } from '../../session/viewer.ts';
import { RevokeGrantButton } from '../audit/explain/revoke.tsx';
import { GrantLink } from '../audit/mention.tsx';

const Grants = graphql(`
  query Grants($clientId: ID, $userId: ID, $after: String) {
    grants(clientId: $clientId, userId: $userId, first: 25, after: $after) {
      nodes {
        id
        clientId
        userId
        scopes
        createdAt
        expiresAt
        active
        reason
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

/** The grants of one client, or of one user. */
export function GrantsTab(owner: { clientId: string } | { userId: string }): ReactNode {
  const { canChange } = useViewer();
  const pages = usePages(Grants, owner, (data) => data.grants, { name: 'grants' });
  return (
    <PagedTable
      label="Grants"
      pages={pages}
      keyOf={({ id }) => id}
      columns={[
        'clientId' in owner
          ? { title: 'User', cell: ({ userId }) => <ObjectLink kind="user" id={userId} /> }
          : { title: 'Client', cell: ({ clientId }) => <ObjectLink kind="client" id={clientId} /> },
        { title: 'Scopes', cell: ({ scopes }) => <Tags values={scopes} /> },
        {
          title: 'Status',
          width: 110,
          cell: ({ active, reason }) => (
            <StatusBadge tone={active ? 'success' : 'neutral'}>
              {active ? 'Active' : reason === 'expired' ? 'Expired' : 'Revoked'}
            </StatusBadge>
          ),
        },
        { title: 'Given', width: 140, cell: ({ createdAt }) => <RelativeTime time={createdAt} /> },
        {
          title: 'Expires',
          width: 130,
          optional: true,
          cell: ({ active, expiresAt }) => active && <RelativeTime time={expiresAt} />,
        },
        {
          title: 'Story',
          untitled: true,
          width: 80,
          cell: ({ id }) => <GrantLink id={id}>Story</GrantLink>,
        },
        canChange && {
          title: 'Actions',
          untitled: true,
          width: 110,
          align: 'right',
          cell: ({ id, active }) => active && <RevokeGrantButton small id={id} />,
        },
      ]}
      empty={{
        icon: Handshake,
        title: 'No grants',
        description:
          'A grant begins when a user signs in to a client, and holds all the tokens that follow.',
      }}
    />
  );
}
