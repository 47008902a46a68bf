import { Plus, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { MultiPicker } from '../../fields/pickers.tsx';
import { useForm } from '../../forms/use-form.ts';
import { UserTable } from '../users/user-table.tsx';
import type { GroupProps } from './group.ts';
import { AddMembers, RemoveMember } from './membership.tsx';

const NOBODY: { userIds: string[] } = { userIds: [] };

function Add({ group }: GroupProps): ReactNode {
  const form = useForm({
    mutation: AddMembers,
    saved: NOBODY,
    variables: (_, values) => ({ input: { id: group.id, ...values } }),
    done: 'Members added',
  });
  return (
    <FormDialog
      title={`Add members to ${group.name}`}
      form={form}
      submitLabel="Add"
      ready={form.hasChanges}
    >
      <MultiPicker kind="user" label="Users" {...form.field('userIds')} />
    </FormDialog>
  );
}

export function MembersTab({ group }: GroupProps): ReactNode {
  return (
    <UserTable
      label="Members"
      among={{ groupId: group.id }}
      add={
        <DialogButton label="Add members" icon={Plus}>
          <Add group={group} />
        </DialogButton>
      }
      action={(id, name) => <RemoveMember user={{ id, name }} group={group} />}
      empty={{
        icon: Users,
        title: 'No members',
        description: 'Add users here, or name the group in an invitation or an import.',
      }}
    />
  );
}
