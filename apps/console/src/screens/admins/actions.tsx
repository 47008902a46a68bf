import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { Notice } from '../../display/notice.tsx';
import { RadioField } from '../../fields/choice-fields.tsx';
import { Picker } from '../../fields/pickers.tsx';
import { useForm } from '../../forms/use-form.ts';
import { useViewer } from '../../session/viewer.ts';
import { ROLES } from './roles.ts';

const Add = graphql(`
  mutation AddAdmin($input: AdminInput!) {
    addAdmin(input: $input) {
      admin {
        role
      }
    }
  }
`);

const Change = graphql(`
  mutation ChangeAdminRole($input: AdminInput!) {
    changeAdminRole(input: $input) {
      admin {
        role
      }
    }
  }
`);

const Remove = graphql(`
  mutation RemoveAdmin($id: ID!) {
    removeAdmin(input: { id: $id }) {
      id
    }
  }
`);

type Role = SchemaType<'ApiKeyRole'>;

const DEFAULTS: { id: string | null; role: Role } = { id: null, role: 'ADMIN' };
const LEAST: { role: Role } = { role: 'READ_ONLY' };

export function AddAdmin(): ReactNode {
  const form = useForm({
    mutation: Add,
    saved: DEFAULTS,
    variables: (_, { id, role }) => ({ input: { id: id ?? '', role } }),
    done: 'Admin added',
  });
  return (
    <FormDialog title="Add an admin" form={form} submitLabel="Add" ready={form.values.id !== null}>
      <Picker
        kind="user"
        label="User"
        description="Someone who has no account yet must first be created or invited as a user."
        {...form.field('id')}
      />
      <RadioField label="Role" choices={ROLES} {...form.field('role')} />
    </FormDialog>
  );
}

interface Props {
  user: { id: string; storedId: string };
  name: string;
  role: Role;
}

/** For a user who is chosen already. */
export function GiveAccess({ user, name }: Omit<Props, 'role'>): ReactNode {
  const form = useForm({
    mutation: Add,
    saved: LEAST,
    variables: (_, { role }) => ({ input: { id: user.id, role } }),
    done: 'Admin added',
  });
  return (
    <FormDialog title={`The role of ${name}`} form={form} submitLabel="Save">
      <RadioField label="Role" choices={ROLES} {...form.field('role')} />
    </FormDialog>
  );
}

function ChangeRole({ user, name, role, isSelf }: Props & { isSelf: boolean }): ReactNode {
  const form = useForm({
    mutation: Change,
    saved: { role },
    variables: (_, values) => ({ input: { id: user.id, ...values } }),
    done: 'Role changed',
  });
  return (
    <FormDialog
      title={`The role of ${name}`}
      form={form}
      submitLabel="Save"
      ready={form.hasChanges}
    >
      <RadioField label="Role" choices={ROLES} {...form.field('role')} />
      {isSelf && form.hasChanges && (
        <Notice tone="warning">
          This is your own role. You will not be able to change it back.
        </Notice>
      )}
    </FormDialog>
  );
}

export function AdminActions(props: Props): ReactNode {
  const { user, name } = props;
  const viewer = useViewer();
  const isSelf = viewer.kind === 'USER' && viewer.id === user.storedId;
  return (
    <Group gap="xs" justify="flex-end" wrap="nowrap">
      <DialogButton label="Change role" aria-label={`Change role of ${name}`} small>
        <ChangeRole {...props} isSelf={isSelf} />
      </DialogButton>
      <ConfirmButton
        label="Remove"
        aria-label={`Remove ${name}`}
        small
        title={`Remove ${name} from the admins?`}
        consequences={[
          isSelf
            ? 'This is you. You are signed out at once.'
            : 'Their console sessions end at once.',
          'Their account, their tokens and any API keys that they created keep working.',
        ]}
        mutation={Remove}
        variables={{ id: user.id }}
        done="Admin removed"
      />
    </Group>
  );
}
