import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { pathTo } from '../../navigation/paths.ts';

const Create = graphql(`
  mutation CreateTenantAsOperator($input: CreateTenantInput!) {
    createTenant(input: $input) {
      apiKey
      tenant {
        id
        issuer
      }
    }
  }
`);

export function CreateTenant(): ReactNode {
  const [, navigate] = useLocation();
  const form = useForm({
    mutation: Create,
    saved: { name: '', slug: '' },
    variables: (_, input) => ({ input }),
    onDone({ createTenant: { apiKey, tenant } }) {
      const beside = { 'Issuer URL': tenant.issuer };
      showSecrets({ title: 'Tenant created', secrets: { 'Admin API key': apiKey }, beside });
      navigate(pathTo('tenants', tenant.id));
    },
  });
  return (
    <FormDialog title="Create a tenant" form={form} submitLabel="Create">
      <TextField
        label="Name"
        description="Users see it on the sign-in pages."
        required
        first
        {...form.field('name')}
      />
      <TextField
        label="Slug"
        description="The last part of the issuer URL: lower-case letters, digits and hyphens. It cannot be changed."
        required
        code
        {...form.field('slug')}
      />
    </FormDialog>
  );
}
