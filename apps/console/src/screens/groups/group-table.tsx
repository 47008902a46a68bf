import { UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RelativeTime } from '../../display/relative-time.tsx';
import { Tags } from '../../display/status-badge.tsx';
import { SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import type { Message } from '../../page/states.tsx';

const Groups = graphql(`
  query Groups($search: String, $roleId: ID, $after: String) {
    groups(search: $search, roleId: $roleId, first: 25, after: $after) {
      nodes {
        id
        name
        description
        createdAt
        roles {
          name
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

/** The tenant's groups, or those that have one role. */
export function GroupTable({
  roleId,
  empty,
}: {
  roleId?: string;
  empty: Omit<Message, 'icon'>;
}): ReactNode {
  const [search, setSearch] = useUrlState('search');
  const pages = usePages(Groups, { search, roleId }, (data) => data.groups);
  return (
    <PagedTable
      label="Groups"
      pages={pages}
      keyOf={({ id }) => id}
      hrefOf={({ id }) => pathTo('groups', id)}
      filtered={Boolean(search)}
      toolbar={<SearchBox label="Search by name" value={search} onChange={setSearch} />}
      columns={[
        {
          title: 'Name',
          cell: ({ name, description }) => (
            <NameCell icon={UsersRound} name={name} detail={description} />
          ),
        },
        { title: 'Roles', cell: ({ roles }) => <Tags values={roles.map(({ name }) => name)} /> },
        {
          title: 'Created',
          width: 140,
          optional: true,
          cell: ({ createdAt }) => <RelativeTime time={createdAt} />,
        },
      ]}
      empty={{ icon: UsersRound, ...empty }}
    />
  );
}
