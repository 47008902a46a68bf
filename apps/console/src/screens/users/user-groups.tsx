import { UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { Tags } from '../../display/status-badge.tsx';
import { Picker } from '../../fields/pickers.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ListHeading } from '../../lists/list-heading.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { pathTo } from '../../navigation/paths.ts';
import { AddMembers, RemoveMember } from '../groups/membership.tsx';
import { titleOf, type UserProps } from './user.ts';

const Groups = graphql(`
  query UserGroups($id: ID!, $after: String) {
    user(id: $id) {
      groups(first: 25, after: $after) {
        nodes {
          group {
            id
            name
            description
            roles {
              name
            }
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

const NO_GROUP: { id: string | null } = { id: null };

function Join({ user }: UserProps): ReactNode {
  const form = useForm({
    mutation: AddMembers,
    saved: NO_GROUP,
    variables: (_, { id }) => ({ input: { id: id ?? '', userIds: [user.id] } }),
    done: 'Added to the group',
  });
  return (
    <FormDialog
      title={`Add ${titleOf(user)} to a group`}
      form={form}
      submitLabel="Add"
      ready={form.hasChanges}
    >
      <Picker kind="group" label="Group" {...form.field('id')} />
    </FormDialog>
  );
}

export function UserGroups({ user }: UserProps): ReactNode {
  const pages = usePages(
    Groups,
    { id: user.id },
    ({ user: found }) =>
      found && { ...found.groups, nodes: found.groups.nodes.flatMap(({ group }) => group ?? []) },
    { name: 'groups' },
  );
  return (
    <PagedTable
      label="Groups"
      pages={pages}
      keyOf={({ id }) => id}
      hrefOf={({ id }) => pathTo('groups', id)}
      toolbar={
        <>
          <ListHeading title="Groups" description="A member has all of a group's roles." />
          <DialogButton label="Add to group">
            <Join user={user} />
          </DialogButton>
        </>
      }
      columns={[
        {
          title: 'Group',
          cell: ({ name, description }) => <NameCell name={name} detail={description} />,
        },
        { title: 'Roles', cell: ({ roles }) => <Tags values={roles.map(({ name }) => name)} /> },
        {
          title: 'Actions',
          untitled: true,
          width: 120,
          align: 'right',
          cell: (group) => (
            <RemoveMember user={{ id: user.id, name: titleOf(user) }} group={group} />
          ),
        },
      ]}
      empty={{ icon: UsersRound, title: 'In no group' }}
    />
  );
}
