import { Text } from '@mantine/core';
import { Plus, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { Picker } from '../../fields/pickers.tsx';
import { useForm } from '../../forms/use-form.ts';
import { UserTable } from '../users/user-table.tsx';
import { AssignRoles, UnassignRole } from './assignment.tsx';
import type { RoleProps } from './role.ts';

const NOBODY: { id: string | null } = { id: null };

function Assign({ role }: RoleProps): ReactNode {
  const form = useForm({
    mutation: AssignRoles,
    saved: NOBODY,
    variables: (_, { id }) => ({ input: { id: id ?? '', roleIds: [role.id] } }),
    done: 'Role assigned',
  });
  return (
    <FormDialog
      title={`Assign ${role.name}`}
      form={form}
      submitLabel="Assign"
      ready={form.hasChanges}
    >
      <Picker kind="user" label="User" {...form.field('id')} />
    </FormDialog>
  );
}

export function HoldersTab({ role }: RoleProps): ReactNode {
  return (
    <>
      <Text c="dimmed">
        These users have the role directly. The members of its groups have it too.
      </Text>
      <UserTable
        label="Users"
        among={{ roleId: role.id }}
        add={
          <DialogButton label="Assign to a user" icon={Plus}>
            <Assign role={role} />
          </DialogButton>
        }
        action={(id, name) => <UnassignRole user={{ id, name }} role={role} />}
        empty={{ icon: Users, title: 'Nobody has this role directly' }}
      />
    </>
  );
}
