import { Plus, KeyRound } from 'lucide-react';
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
import { ROLE_NAMES } from '../../session/viewer.ts';
import { ApiKeyFields, KeyStatus, RevokeKey } from './api-key.tsx';
import { CreateApiKey } from './create-api-key.tsx';

const ApiKeys = graphql(
  `
    query ApiKeys($search: String, $after: String) {
      apiKeys(search: $search, first: 25, after: $after) {
        nodes {
          ...ApiKeyFields
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [ApiKeyFields],
);

export function ApiKeyList(): ReactNode {
  const [search, setSearch] = useUrlState('search');
  const pages = usePages(ApiKeys, { search }, (data) => data.apiKeys);
  return (
    <>
      <PageHeader
        title="API keys"
        description="What scripts and pipelines use to manage this tenant through GraphQL."
        actions={
          <DialogButton label="Create API key" look="primary" icon={Plus}>
            <CreateApiKey />
          </DialogButton>
        }
      />
      <PagedTable
        label="API keys"
        pages={pages}
        filtered={Boolean(search)}
        keyOf={({ id }) => id}
        hrefOf={({ id }) => pathTo('api-keys', id)}
        toolbar={<SearchBox label="Search by name" value={search} onChange={setSearch} />}
        columns={[
          {
            title: 'Name',
            cell: ({ name, role }) => (
              <NameCell icon={KeyRound} name={name} detail={ROLE_NAMES[role]} />
            ),
          },
          { title: 'Status', width: 130, cell: (apiKey) => <KeyStatus apiKey={apiKey} /> },
          {
            title: 'Expires',
            width: 140,
            cell: ({ expiresAt, revokedAt }) =>
              !revokedAt && (expiresAt ? <RelativeTime time={expiresAt} /> : 'Never'),
          },
          {
            title: 'Created',
            width: 140,
            optional: true,
            cell: ({ createdAt }) => <RelativeTime time={createdAt} />,
          },
          {
            title: 'Actions',
            untitled: true,
            width: 110,
            align: 'right',
            cell: (apiKey) => <RevokeKey apiKey={apiKey} small />,
          },
        ]}
        empty={{ icon: KeyRound, title: 'No API keys', description: 'Create one for each script.' }}
      />
    </>
  );
}
