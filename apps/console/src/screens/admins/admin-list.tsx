import { Group, Stack } from '@mantine/core';
import { Plus, UserCog } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { nameOf } from '../../api/names.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { CopyField } from '../../display/copy.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { FilterSelect, SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { Section } from '../../page/section.tsx';
import { ROLE_NAMES, useTenant } from '../../session/viewer.ts';
import { AddAdmin, AdminActions } from './actions.tsx';
import { ROLES } from './roles.ts';

const Admins = graphql(`
  query Admins($search: String, $role: ApiKeyRole, $after: String) {
    admins(search: $search, role: $role, first: 25, after: $after) {
      nodes {
        role
        createdAt
        user {
          id
          storedId
          name
          email
          username
          disabled
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const FILTERS = {
  '': 'Any role',
  ...Object.fromEntries(ROLES.map(({ value, label }) => [value, label])),
};

export function AdminList(): ReactNode {
  const { issuer } = useTenant();
  const [search, setSearch] = useUrlState('search');
  const [filter, setFilter] = useUrlState('role');
  const role = ROLES.find(({ value }) => value === filter)?.value ?? null;
  const pages = usePages(Admins, { search, role }, (data) => data.admins);
  return (
    <>
      <PageHeader
        title="Admins"
        description="Users who sign in to this console as themselves."
        actions={
          <DialogButton label="Add admin" look="primary" icon={Plus}>
            <AddAdmin />
          </DialogButton>
        }
      />
      <Stack gap="lg">
        <PagedTable
          label="Admins"
          pages={pages}
          keyOf={({ user }) => user.id}
          hrefOf={({ user }) => pathTo('admins', user.id)}
          filtered={Boolean(search) || role !== null}
          toolbar={
            <>
              <SearchBox
                label="Search by name or e-mail address"
                value={search}
                onChange={setSearch}
              />
              <FilterSelect
                label="Filter by role"
                value={role ?? ''}
                onChange={setFilter}
                options={FILTERS}
              />
            </>
          }
          columns={[
            {
              title: 'Name',
              cell: ({ user }) => (
                <NameCell
                  icon={UserCog}
                  name={nameOf(user) ?? user.id}
                  detail={user.name && user.email}
                />
              ),
            },
            {
              title: 'Role',
              width: 170,
              cell: (admin) => (
                <Group gap="xs">
                  {ROLE_NAMES[admin.role]}
                  {admin.user.disabled && <StatusBadge tone="danger">Disabled</StatusBadge>}
                </Group>
              ),
            },
            {
              title: 'Added',
              width: 140,
              optional: true,
              cell: ({ createdAt }) => <RelativeTime time={createdAt} />,
            },
            {
              title: 'Actions',
              untitled: true,
              width: 220,
              cell: (admin) => (
                <AdminActions {...admin} name={nameOf(admin.user) ?? admin.user.id} />
              ),
            },
          ]}
          empty={{
            icon: UserCog,
            title: 'No named admins yet',
            description:
              'An API key does not say who used it. A named admin signs in with their own account and second factor, appears by name in the audit trail, and can be removed without replacing a key.',
          }}
        />
        <Section
          title="Where admins sign in"
          description="Give this URL to a new admin. Adding one sends no mail."
        >
          <CopyField label="Sign-in URL" value={`${issuer}/sign-in/console`} />
        </Section>
      </Stack>
    </>
  );
}
