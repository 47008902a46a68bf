import { Group, Text } from '@mantine/core';
import { UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { nameOf } from '../../api/names.ts';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { FilterSelect, SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import type { Message } from '../../page/states.tsx';
import { useViewer } from '../../session/viewer.ts';

const Users = graphql(`
  query Users($search: String, $disabled: Boolean, $groupId: ID, $roleId: ID, $after: String) {
    users(
      search: $search
      disabled: $disabled
      groupId: $groupId
      roleId: $roleId
      first: 25
      after: $after
    ) {
      nodes {
        id
        name
        email
        username
        emailVerified
        disabled
        lastSignInAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

type Row = ResultOf<typeof Users>['users']['nodes'][number];

export function UserStatus({
  user,
}: {
  user: Pick<Row, 'disabled' | 'email' | 'emailVerified'>;
}): ReactNode {
  if (user.disabled) return <StatusBadge tone="danger">Disabled</StatusBadge>;
  if (user.email && !user.emailVerified)
    return <StatusBadge tone="warning">Unverified</StatusBadge>;
  return <StatusBadge tone="success">Active</StatusBadge>;
}

interface Props {
  label: string;
  among?: { groupId: string } | { roleId: string };
  /** A button at the end of the toolbar. */
  add?: ReactNode;
  /** A button for each row. */
  action?: (id: string, name: string) => ReactNode;
  empty: Message;
}

/** The tenant's users, a group's members or a role's holders. */
export function UserTable({ label, among, add, action, empty }: Props): ReactNode {
  const { canChange } = useViewer();
  const [search, setSearch] = useUrlState('search');
  const [status, setStatus] = useUrlState('status');
  const disabled = status ? status === 'disabled' : null;
  const pages = usePages(
    Users,
    { search: search.trim(), disabled, ...among },
    (data) => data.users,
  );
  return (
    <PagedTable
      label={label}
      pages={pages}
      keyOf={({ id }) => id}
      hrefOf={({ id }) => pathTo('users', id)}
      filtered={Boolean(search || status)}
      toolbar={
        <>
          <SearchBox
            label="Search by name, e-mail address or username"
            value={search}
            onChange={setSearch}
          />
          <FilterSelect
            label="Status"
            value={status}
            onChange={setStatus}
            options={{ '': 'Any status', enabled: 'Enabled', disabled: 'Disabled' }}
          />
          {add && <Group ml="auto">{add}</Group>}
        </>
      }
      columns={[
        {
          title: 'User',
          cell: (user) => (
            <NameCell
              icon={UserRound}
              name={nameOf(user)}
              detail={user.name ? user.email || user.username : user.email && user.username}
            />
          ),
        },
        { title: 'Status', width: 130, cell: (user) => <UserStatus user={user} /> },
        {
          title: 'Last sign-in',
          width: 150,
          optional: action && true,
          cell: ({ lastSignInAt }) =>
            lastSignInAt ? <RelativeTime time={lastSignInAt} /> : <Text c="dimmed">Never</Text>,
        },
        canChange &&
          action !== undefined && {
            title: 'Actions',
            untitled: true,
            width: 110,
            align: 'right',
            cell: (user) => action(user.id, nameOf(user) ?? user.id),
          },
      ]}
      empty={empty}
    />
  );
}
