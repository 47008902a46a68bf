import { Boxes, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { Tags } from '../../display/status-badge.tsx';
import { SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { CreateApi } from './create-api.tsx';

const Apis = graphql(`
  query Apis($search: String, $after: String) {
    apis(search: $search, first: 25, after: $after) {
      nodes {
        resource
        name
        scopes
        createdAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function ApiList(): ReactNode {
  const [search, setSearch] = useUrlState('search');
  const pages = usePages(Apis, { search }, (data) => data.apis);
  return (
    <>
      <PageHeader
        title="APIs"
        description="The services that accept this tenant's access tokens."
        actions={
          <DialogButton label="Create API" look="primary" icon={Plus}>
            <CreateApi />
          </DialogButton>
        }
      />
      <PagedTable
        label="APIs"
        pages={pages}
        keyOf={({ resource }) => resource}
        hrefOf={({ resource }) => pathTo('apis', resource)}
        filtered={Boolean(search)}
        toolbar={
          <SearchBox label="Search by name or resource" value={search} onChange={setSearch} />
        }
        columns={[
          {
            title: 'Name',
            cell: ({ name, resource }) => (
              <NameCell icon={Boxes} name={name} detail={resource} code />
            ),
          },
          { title: 'Scopes', cell: ({ scopes }) => <Tags values={scopes} /> },
          {
            title: 'Created',
            width: 140,
            optional: true,
            cell: ({ createdAt }) => <RelativeTime time={createdAt} />,
          },
        ]}
        empty={{
          icon: Boxes,
          title: 'No APIs yet',
          description: 'Define one so that clients can ask for tokens that only it accepts.',
          action: (
            <DialogButton label="Define the first one">
              <CreateApi />
            </DialogButton>
          ),
        }}
      />
    </>
  );
}
