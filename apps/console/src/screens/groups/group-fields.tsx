import type { ReactNode } from 'react';
import { emptyAsNull } from '../../fields/field.ts';
import { MultiPicker } from '../../fields/pickers.tsx';
import { TextField } from '../../fields/text-field.tsx';
import type { Form } from '../../forms/use-form.ts';

export interface GroupValues {
  name: string;
  description: string | null;
  roleIds: string[];
}

export function GroupFields({ form }: { form: Form<GroupValues> }): ReactNode {
  return (
    <>
      <TextField
        label="Name"
        description="Clients read it in the groups claim."
        required
        first
        {...form.field('name')}
      />
      <TextField label="Description" {...emptyAsNull(form.field('description'))} />
      <MultiPicker
        kind="role"
        label="Roles"
        description="Every member has these."
        {...form.field('roleIds')}
      />
    </>
  );
}
