import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { RadioField } from '../../fields/choice-fields.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { ROLES } from '../admins/roles.ts';
import { titleOf, type UserProps } from './user.ts';

const Add = graphql(`
  mutation GiveConsoleRole($input: AdminInput!) {
    changed: addAdmin(input: $input) {
      admin {
        role
      }
    }
  }
`);

const Change = graphql(`
  mutation ChangeConsoleRole($input: AdminInput!) {
    changed: changeAdminRole(input: $input) {
      admin {
        role
      }
    }
  }
`);

const Remove = graphql(`
  mutation RemoveConsoleRole($id: ID!) {
    removeAdmin(input: { id: $id }) {
      id
    }
  }
`);

function ChooseRole({ user }: UserProps): ReactNode {
  const form = useForm({
    mutation: user.adminRole ? Change : Add,
    saved: { role: user.adminRole ?? 'READ_ONLY' },
    variables: (_, { role }) => ({ input: { id: user.id, role } }),
    done: 'Console role saved',
  });
  return (
    <FormDialog title={`The console role of ${titleOf(user)}`} form={form} submitLabel="Save">
      <RadioField label="Role" choices={ROLES} {...form.field('role')} />
    </FormDialog>
  );
}

export function ConsoleRole({ user }: UserProps): ReactNode {
  const role = ROLES.find(({ value }) => value === user.adminRole);
  return (
    <Section title="Console role" description="Whether the user can sign in to this console.">
      <ActionRow
        title={role?.label ?? 'None'}
        description={role?.description ?? 'The user cannot open the console.'}
      >
        <Group gap="xs">
          <DialogButton label={role ? 'Change role' : 'Give access'}>
            <ChooseRole user={user} />
          </DialogButton>
          {role && (
            <ConfirmButton
              label="Remove access"
              title={`Remove ${titleOf(user)} from the console?`}
              consequences={[
                'They are signed out of the console at once.',
                'Their account and tokens stay.',
              ]}
              mutation={Remove}
              variables={{ id: user.id }}
              done="Console access removed"
            />
          )}
        </Group>
      </ActionRow>
    </Section>
  );
}
