import { useState, type ReactNode } from 'react';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { counted, UNITS } from '../../display/durations.ts';
import { RadioField, SelectField, type Choice } from '../../fields/choice-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ROLES } from '../admins/roles.ts';

const Create = graphql(`
  mutation CreateApiKey($input: CreateApiKeyInput!) {
    createApiKey(input: $input) {
      secret
    }
  }
`);

const DEFAULTS: { name: string; role: SchemaType<'ApiKeyRole'>; expiresAt: string | null } = {
  name: '',
  role: 'READ_ONLY',
  expiresAt: null,
};

function expiriesFromNow(): Choice<string | null>[] {
  const dated = [1, 7, 30, 90, 365].map((days) => ({
    value: new Date(Date.now() + days * UNITS.day * 1000).toISOString(),
    label: `In ${counted(days, 'day')}`,
  }));
  return [{ value: null, label: 'Never' }, ...dated];
}

export function CreateApiKey(): ReactNode {
  const [expiries] = useState(expiriesFromNow);
  const form = useForm({
    mutation: Create,
    saved: DEFAULTS,
    variables: (_, input) => ({ input }),
    onDone: ({ createApiKey: { secret } }) =>
      showSecrets({ title: 'The API key was created', secrets: { 'API key': secret } }),
  });
  return (
    <FormDialog title="Create an API key" form={form} submitLabel="Create">
      <TextField
        label="Name"
        description="What it is for. The audit trail shows this beside what it does."
        required
        first
        {...form.field('name')}
      />
      <RadioField label="Role" choices={ROLES} {...form.field('role')} />
      <SelectField label="Expires" choices={expiries} {...form.field('expiresAt')} />
    </FormDialog>
  );
}
