import { ClipboardCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { ObjectLink } from '../../display/links.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { Tags } from '../../display/status-badge.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { usePages } from '../../lists/use-pages.ts';

const Consents = graphql(`
  query UserConsents($userId: ID!, $after: String) {
    consents(userId: $userId, first: 25, after: $after) {
      nodes {
        clientId
        scopes
        updatedAt
        implied {
          scopes
          apis {
            scopes
          }
        }
        allowed {
          __typename
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const Withdraw = graphql(`
  mutation WithdrawConsent($input: WithdrawConsentInput!) {
    withdrawConsent(input: $input) {
      id
    }
  }
`);

export function ConsentsTab({ userId }: { userId: string }): ReactNode {
  const pages = usePages(Consents, { userId }, (data) => data.consents);
  return (
    <PagedTable
      label="Consents"
      pages={pages}
      keyOf={({ clientId }) => clientId}
      columns={[
        { title: 'Client', cell: ({ clientId }) => <ObjectLink kind="client" id={clientId} /> },
        {
          title: 'Scopes',
          width: '35%',
          cell: ({ scopes, implied }) => {
            const given = implied ? [implied, ...implied.apis].flatMap((each) => each.scopes) : [];
            return <Tags values={[...new Set([...scopes, ...given])]} max={6} />;
          },
        },
        {
          title: 'Given',
          width: 150,
          optional: true,
          cell: ({ allowed }) => (allowed ? 'By the user' : 'Without asking'),
        },
        {
          title: 'Updated',
          width: 140,
          cell: ({ updatedAt }) => <RelativeTime time={updatedAt} />,
        },
        {
          title: 'Actions',
          untitled: true,
          width: 120,
          align: 'right',
          cell: ({ clientId }) => (
            <ConfirmButton
              small
              label="Withdraw"
              title="Withdraw this consent?"
              consequences={[
                "The user's grants to this client are revoked, with all of their tokens.",
                'The user is asked again at the next sign-in, unless it is a first-party client.',
              ]}
              mutation={Withdraw}
              variables={{ input: { userId, clientId } }}
              done="Consent withdrawn"
            />
          ),
        },
      ]}
      empty={{
        icon: ClipboardCheck,
        title: 'No consents',
        description: 'What the user allows a client to do is listed here.',
      }}
    />
  );
}
