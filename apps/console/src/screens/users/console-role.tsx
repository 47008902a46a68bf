import type { ReactNode } from 'react';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { ActionRow, Section } from '../../page/section.tsx';
import { AdminActions, GiveAccess } from '../admins/actions.tsx';
import { ROLES } from '../admins/roles.ts';
import { titleOf, type UserProps } from './user.ts';

export function ConsoleRole({ user }: UserProps): ReactNode {
  const role = ROLES.find(({ value }) => value === user.adminRole);
  return (
    <Section title="Console role" description="Whether the user can sign in to this console.">
      <ActionRow
        title={role?.label ?? 'None'}
        description={role?.description ?? 'The user cannot open the console.'}
      >
        {role ? (
          <AdminActions user={user} name={titleOf(user)} role={role.value} />
        ) : (
          <DialogButton label="Give access">
            <GiveAccess user={user} name={titleOf(user)} />
          </DialogButton>
        )}
      </ActionRow>
    </Section>
  );
}
