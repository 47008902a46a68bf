import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { useForm } from '../../forms/use-form.ts';
import { pathTo } from '../../navigation/paths.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { GroupFields, type GroupValues } from './group-fields.tsx';
import { GroupTable } from './group-table.tsx';

const Create = graphql(`
  mutation CreateGroup($input: CreateGroupInput!) {
    createGroup(input: $input) {
      group {
        id
      }
    }
  }
`);

const DEFAULTS: GroupValues = { name: '', description: null, roleIds: [] };

function CreateGroup(): ReactNode {
  const [, navigate] = useLocation();
  const form = useForm({
    mutation: Create,
    saved: DEFAULTS,
    variables: (given, { name }) => ({ input: { name, ...given } }),
    done: 'Group created',
    onDone: ({ createGroup }) => navigate(pathTo('groups', createGroup.group.id)),
  });
  return (
    <FormDialog title="Create a group" form={form} submitLabel="Create">
      <GroupFields form={form} />
    </FormDialog>
  );
}

export function GroupList(): ReactNode {
  return (
    <>
      <PageHeader
        title="Groups"
        description="Sets of users who share roles, and to whom a client can be limited."
        actions={
          <DialogButton label="Create group" look="primary" icon={Plus}>
            <CreateGroup />
          </DialogButton>
        }
      />
      <GroupTable
        empty={{
          title: 'No groups yet',
          description: 'Make one to give the same roles to many users.',
          action: (
            <DialogButton label="Create the first one">
              <CreateGroup />
            </DialogButton>
          ),
        }}
      />
    </>
  );
}
