import { Building2, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { CreateTenant } from './create-tenant.tsx';
import { TenantStatus } from './tenant.tsx';

const Tenants = graphql(`
  query Tenants($search: String, $after: String) {
    tenants(search: $search, first: 25, after: $after) {
      nodes {
        id
        slug
        name
        suspended
        userCount
        createdAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function TenantList(): ReactNode {
  const [search, setSearch] = useUrlState('search');
  const pages = usePages(Tenants, { search }, (data) => data.tenants);
  return (
    <>
      <PageHeader
        title="Tenants"
        description="Each is an issuer with its own clients, keys and users."
        actions={
          <DialogButton label="Create tenant" look="primary" icon={Plus}>
            <CreateTenant />
          </DialogButton>
        }
      />
      <PagedTable
        label="Tenants"
        pages={pages}
        keyOf={({ id }) => id}
        hrefOf={({ id }) => pathTo('tenants', id)}
        filtered={Boolean(search)}
        toolbar={<SearchBox label="Search by slug" value={search} onChange={setSearch} />}
        columns={[
          {
            title: 'Name',
            cell: ({ name, slug }) => <NameCell icon={Building2} name={name} detail={slug} code />,
          },
          {
            title: 'Users',
            width: 110,
            align: 'right',
            cell: ({ userCount }) => userCount.toLocaleString('en'),
          },
          { title: 'Status', width: 130, cell: (tenant) => <TenantStatus {...tenant} /> },
          {
            title: 'Created',
            width: 140,
            optional: true,
            cell: ({ createdAt }) => <RelativeTime time={createdAt} />,
          },
        ]}
        empty={{
          icon: Building2,
          title: 'No tenants yet',
          description: 'Create one, and hand its API key to whoever will run it.',
        }}
      />
    </>
  );
}
