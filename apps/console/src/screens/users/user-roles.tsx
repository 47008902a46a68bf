import { Group } from '@mantine/core';
import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { ObjectLink } from '../../display/links.tsx';
import { MultiPicker } from '../../fields/pickers.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ListHeading } from '../../lists/list-heading.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { AssignRoles, UnassignRole } from '../roles/assignment.tsx';
import { titleOf, type UserProps } from './user.ts';

const Roles = graphql(`
  query UserRoles($id: ID!, $after: String) {
    user(id: $id) {
      roles(first: 25, after: $after) {
        nodes {
          sources
          groupIds
          role {
            id
            name
            description
          }
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

const NO_ROLES: { roleIds: string[] } = { roleIds: [] };

function Assign({ user }: UserProps): ReactNode {
  const form = useForm({
    mutation: AssignRoles,
    saved: NO_ROLES,
    variables: (_, values) => ({ input: { id: user.id, ...values } }),
    done: 'Roles assigned',
  });
  return (
    <FormDialog
      title={`Assign roles to ${titleOf(user)}`}
      form={form}
      submitLabel="Assign"
      ready={form.hasChanges}
    >
      <MultiPicker kind="role" label="Roles" {...form.field('roleIds')} />
    </FormDialog>
  );
}

export function UserRoles({ user }: UserProps): ReactNode {
  const pages = usePages(
    Roles,
    { id: user.id },
    ({ user: found }) =>
      found && {
        ...found.roles,
        nodes: found.roles.nodes.flatMap(({ role, ...held }) => (role ? { ...role, ...held } : [])),
      },
    { name: 'roles' },
  );
  return (
    <PagedTable
      label="Roles"
      pages={pages}
      keyOf={({ id }) => id}
      hrefOf={({ id }) => pathTo('roles', id)}
      toolbar={
        <>
          <ListHeading title="Roles" description="Assigned directly, or given by a group." />
          <DialogButton label="Assign roles">
            <Assign user={user} />
          </DialogButton>
        </>
      }
      columns={[
        {
          title: 'Role',
          cell: ({ name, description }) => <NameCell name={name} detail={description} />,
        },
        {
          title: 'Through',
          cell: ({ sources, groupIds }) => (
            <Group gap="xs">
              {sources.length > 0 && <span>Direct assignment</span>}
              {groupIds.map((id) => (
                <ObjectLink key={id} kind="group" id={id} />
              ))}
            </Group>
          ),
        },
        {
          title: 'Actions',
          untitled: true,
          width: 120,
          align: 'right',
          cell: (role) =>
            role.sources.length > 0 && (
              <UnassignRole user={{ id: user.id, name: titleOf(user) }} role={role} />
            ),
        },
      ]}
      empty={{ icon: ShieldCheck, title: 'No roles' }}
    />
  );
}
