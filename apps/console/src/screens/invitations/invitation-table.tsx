import { MailPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ObjectLink } from '../../display/links.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge, Tags } from '../../display/status-badge.tsx';
import { FilterSelect, SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { useViewer } from '../../session/viewer.ts';
import { InvitationActions } from './actions.tsx';

const Invitations = graphql(`
  query Invitations($search: String, $status: InvitationStatus, $after: String) {
    invitations(search: $search, status: $status, first: 25, after: $after) {
      nodes {
        id
        email
        name
        status
        mailedAt
        expiresAt
        groups {
          name
        }
        roles {
          name
        }
        user {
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

const STATUSES = ['PENDING', 'ACCEPTED', 'EXPIRED', 'REVOKED'] as const;
const LABELS = { PENDING: 'Pending', ACCEPTED: 'Accepted', EXPIRED: 'Expired', REVOKED: 'Revoked' };
const TONES = {
  PENDING: 'info',
  ACCEPTED: 'success',
  EXPIRED: 'warning',
  REVOKED: 'neutral',
} as const;

export function InvitationTable({ canMail }: { canMail: boolean }): ReactNode {
  const { canChange } = useViewer();
  const [search, setSearch] = useUrlState('search');
  const [chosen, setChosen] = useUrlState('status');
  const only = STATUSES.find((each) => each === chosen);
  const pages = usePages(Invitations, { search, status: only }, (data) => data.invitations);
  return (
    <PagedTable
      label="Invitations"
      pages={pages}
      keyOf={({ id }) => id}
      filtered={Boolean(search || only)}
      toolbar={
        <>
          <SearchBox label="Search by e-mail address or name" value={search} onChange={setSearch} />
          <FilterSelect
            label="Status"
            value={only ?? ''}
            onChange={setChosen}
            options={{ '': 'Any status', ...LABELS }}
          />
        </>
      }
      columns={[
        {
          title: 'Invited',
          cell: ({ email, name, mailedAt, user }) => (
            <NameCell
              name={email}
              detail={
                user ? (
                  <ObjectLink kind="user" id={user.id} />
                ) : (
                  <>
                    {name && `${name}, `}
                    {mailedAt ? (
                      <>
                        mailed <RelativeTime time={mailedAt} />
                      </>
                    ) : (
                      'by link only'
                    )}
                  </>
                )
              }
            />
          ),
        },
        {
          title: 'Groups and roles',
          width: '20%',
          optional: true,
          cell: ({ groups, roles }) => (
            <Tags values={[...new Set([...groups, ...roles].map(({ name }) => name))]} />
          ),
        },
        {
          title: 'Status',
          width: 110,
          cell: ({ status }) => <StatusBadge tone={TONES[status]}>{LABELS[status]}</StatusBadge>,
        },
        {
          title: 'Expires',
          width: 120,
          optional: true,
          cell: ({ status, expiresAt }) =>
            (status === 'PENDING' || status === 'EXPIRED') && <RelativeTime time={expiresAt} />,
        },
        canChange && {
          title: 'Actions',
          untitled: true,
          width: 280,
          align: 'right',
          cell: ({ id, email, status }) =>
            (status === 'PENDING' || status === 'EXPIRED') && (
              <InvitationActions id={id} email={email} canMail={canMail} />
            ),
        },
      ]}
      empty={{
        icon: MailPlus,
        title: 'No invitations',
        description: 'Invite someone, and they choose their own password.',
      }}
    />
  );
}
