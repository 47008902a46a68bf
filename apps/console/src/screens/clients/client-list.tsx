import { Button, Text } from '@mantine/core';
import { AppWindow, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge, Tags } from '../../display/status-badge.tsx';
import { FilterSelect, SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { useViewer } from '../../session/viewer.ts';
import { CreateClient } from './create-client.tsx';
import { grantTypeNames, iconOf } from './words.ts';

const Clients = graphql(`
  query Clients($search: String, $disabled: Boolean, $source: ClientSource, $after: String) {
    clients(search: $search, disabled: $disabled, source: $source, first: 25, after: $after) {
      nodes {
        id
        name
        type
        source
        grantTypes
        disabled
        createdAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export function ClientList(): ReactNode {
  const { canChange } = useViewer();
  const [search, setSearch] = useUrlState('search');
  const [status, setStatus] = useUrlState('status');
  const [source, setSource] = useUrlState('source');
  const pages = usePages(
    Clients,
    {
      search,
      disabled: status ? status === 'disabled' : null,
      source: source ? (source === 'registration' ? 'REGISTRATION' : 'TENANT') : null,
    },
    (data) => data.clients,
  );

  return (
    <>
      <PageHeader
        title="Clients"
        description="The apps and services that get tokens from this tenant."
        actions={
          canChange && (
            <>
              <DialogButton label="Create client">
                <CreateClient />
              </DialogButton>
              <Button component={Link} href="/connect" leftSection={<Plus size={16} />}>
                Connect an app
              </Button>
            </>
          )
        }
      />
      <PagedTable
        label="Clients"
        pages={pages}
        keyOf={({ id }) => id}
        hrefOf={({ id }) => pathTo('clients', id)}
        filtered={Boolean(search || status || source)}
        toolbar={
          <>
            <SearchBox label="Search by name or ID" value={search} onChange={setSearch} />
            <FilterSelect
              label="Status"
              options={{ '': 'Any status', active: 'Active', disabled: 'Disabled' }}
              value={status}
              onChange={setStatus}
            />
            <FilterSelect
              label="Source"
              options={{
                '': 'Any source',
                tenant: 'Made by an admin',
                registration: 'Self-registered',
              }}
              value={source}
              onChange={setSource}
            />
          </>
        }
        columns={[
          {
            title: 'Name',
            cell: ({ name, id, type, grantTypes }) => (
              <NameCell icon={iconOf(type, grantTypes)} name={name} detail={id} code />
            ),
          },
          {
            title: 'Type',
            width: 130,
            cell: ({ type, source }) => (
              <>
                {type === 'PUBLIC' ? 'Public' : 'Confidential'}
                {source === 'REGISTRATION' && (
                  <Text size="xs" c="dimmed">
                    Self-registered
                  </Text>
                )}
              </>
            ),
          },
          {
            title: 'Grant types',
            width: '31%',
            cell: ({ grantTypes }) => <Tags values={grantTypeNames(grantTypes)} max={2} />,
          },
          {
            title: 'Status',
            width: 110,
            cell: ({ disabled }) => (
              <StatusBadge tone={disabled ? 'danger' : 'success'}>
                {disabled ? 'Disabled' : 'Active'}
              </StatusBadge>
            ),
          },
          {
            title: 'Created',
            width: 140,
            optional: true,
            cell: ({ createdAt }) => <RelativeTime time={createdAt} />,
          },
        ]}
        empty={{
          icon: AppWindow,
          title: 'No clients yet',
          description:
            'Each app that signs users in, and each service that calls an API, is a client.',
        }}
      />
    </>
  );
}
