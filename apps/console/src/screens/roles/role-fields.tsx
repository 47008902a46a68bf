import type { ReactNode } from 'react';
import { emptyAsNull } from '../../fields/field.ts';
import { TextField } from '../../fields/text-field.tsx';
import type { Form } from '../../forms/use-form.ts';

export interface RoleValues {
  name: string;
  description: string | null;
}

export function RoleFields({ form }: { form: Form<RoleValues> }): ReactNode {
  return (
    <>
      <TextField
        label="Name"
        description="Clients read it in the roles claim."
        required
        first
        {...form.field('name')}
      />
      <TextField label="Description" {...emptyAsNull(form.field('description'))} />
    </>
  );
}
