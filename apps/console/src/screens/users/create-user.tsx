import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { SwitchField } from '../../fields/choice-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { pathTo } from '../../navigation/paths.ts';

const Create = graphql(`
  mutation CreateUser($input: CreateUserInput!) {
    createUser(input: $input) {
      user {
        id
      }
    }
  }
`);

export function CreateUser(): ReactNode {
  const [, navigate] = useLocation();
  const form = useForm({
    mutation: Create,
    saved: { email: '', emailVerified: false, name: '', username: '', password: '' },
    variables: (given, { password }) => ({
      input: password ? given : { ...given, withoutPassword: true },
    }),
    done: 'User created',
    onDone: ({ createUser }) => navigate(pathTo('users', createUser.user.id)),
  });
  return (
    <FormDialog title="Create a user" form={form} submitLabel="Create">
      <TextField
        label="E-mail address"
        description="Needed unless there is a username."
        first
        {...form.field('email')}
      />
      <SwitchField label="The e-mail address is verified" {...form.field('emailVerified')} />
      <TextField label="Name" {...form.field('name')} />
      <TextField
        label="Username"
        description="A second name to sign in with."
        {...form.field('username')}
      />
      <TextField
        label="Password"
        description="At least 8 characters. Leave it empty to send a reset link afterwards."
        type="password"
        {...form.field('password')}
      />
    </FormDialog>
  );
}
