import { Stack } from '@mantine/core';
import { Plus, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { Tags } from '../../display/status-badge.tsx';
import { useForm } from '../../forms/use-form.ts';
import { SearchBox } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { RestrictedScopes } from './restricted-scopes.tsx';
import { RoleFields, type RoleValues } from './role-fields.tsx';

const Roles = graphql(`
  query Roles($search: String, $after: String) {
    roles(search: $search, first: 25, after: $after) {
      nodes {
        id
        name
        description
        createdAt
        permissions {
          scope
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const Create = graphql(`
  mutation CreateRole($input: CreateRoleInput!) {
    createRole(input: $input) {
      role {
        id
      }
    }
  }
`);

const DEFAULTS: RoleValues = { name: '', description: null };

function CreateRole(): ReactNode {
  const [, navigate] = useLocation();
  const form = useForm({
    mutation: Create,
    saved: DEFAULTS,
    variables: (given, { name }) => ({ input: { name, ...given } }),
    done: 'Role created',
    onDone: ({ createRole }) => navigate(pathTo('roles', createRole.role.id)),
  });
  return (
    <FormDialog title="Create a role" form={form} submitLabel="Create">
      <RoleFields form={form} />
    </FormDialog>
  );
}

export function RoleList(): ReactNode {
  const [search, setSearch] = useUrlState('search');
  const pages = usePages(Roles, { search }, (data) => data.roles);
  return (
    <>
      <PageHeader
        title="Roles"
        description="Named sets of permissions, which users get directly or through a group."
        actions={
          <DialogButton label="Create role" look="primary" icon={Plus}>
            <CreateRole />
          </DialogButton>
        }
      />
      <Stack gap="lg">
        <PagedTable
          label="Roles"
          pages={pages}
          keyOf={({ id }) => id}
          hrefOf={({ id }) => pathTo('roles', id)}
          filtered={Boolean(search)}
          toolbar={<SearchBox label="Search by name" value={search} onChange={setSearch} />}
          columns={[
            {
              title: 'Name',
              cell: ({ name, description }) => (
                <NameCell icon={ShieldCheck} name={name} detail={description} />
              ),
            },
            {
              title: 'Permissions',
              cell: ({ permissions }) => (
                <Tags values={[...new Set(permissions.map(({ scope }) => scope))]} />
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
            icon: ShieldCheck,
            title: 'No roles yet',
            description: 'Make one to decide which users may have a scope.',
            action: (
              <DialogButton label="Create the first one">
                <CreateRole />
              </DialogButton>
            ),
          }}
        />
        <RestrictedScopes />
      </Stack>
    </>
  );
}
