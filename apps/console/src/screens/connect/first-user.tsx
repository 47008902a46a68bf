import { UserPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ActionRow, Section } from '../../page/section.tsx';

const AnyUser = graphql(`
  query AnyUser {
    users(first: 1) {
      nodes {
        id
      }
    }
  }
`);

const CreateFirstUser = graphql(`
  mutation CreateFirstUser($input: CreateUserInput!) {
    createUser(input: $input) {
      user {
        id
      }
    }
  }
`);

function FirstUserDialog(): ReactNode {
  const form = useForm({
    mutation: CreateFirstUser,
    saved: { email: '', password: '' },
    variables: (_, input) => ({ input }),
    done: 'User created',
  });
  return (
    <FormDialog title="Create the first user" form={form} submitLabel="Create">
      <TextField label="E-mail address" type="email" required first {...form.field('email')} />
      <TextField label="Password" type="password" required {...form.field('password')} />
    </FormDialog>
  );
}

/** Shown only while there is nobody who could sign in. */
export function FirstUser(): ReactNode {
  const { data } = useData(AnyUser, {});
  if (data?.users.nodes.length !== 0) return null;
  return (
    <Section title="First user">
      <ActionRow title="This tenant has no users yet" description="You need one to sign in with.">
        <DialogButton label="Create a user" icon={UserPlus}>
          <FirstUserDialog />
        </DialogButton>
      </ActionRow>
    </Section>
  );
}
