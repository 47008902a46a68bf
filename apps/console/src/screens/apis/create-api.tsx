import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { TagsField } from '../../fields/list-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { pathTo } from '../../navigation/paths.ts';

const Create = graphql(`
  mutation CreateApi($input: CreateApiInput!) {
    createApi(input: $input) {
      api {
        resource
      }
    }
  }
`);

const DEFAULTS: { name: string; resource: string; scopes: string[] } = {
  name: '',
  resource: '',
  scopes: [],
};

export function CreateApi(): ReactNode {
  const [, navigate] = useLocation();
  const form = useForm({
    mutation: Create,
    saved: DEFAULTS,
    variables: (_, input) => ({ input }),
    done: 'API created',
    onDone: ({ createApi }) => navigate(pathTo('apis', createApi.api.resource)),
  });
  return (
    <FormDialog title="Create an API" form={form} submitLabel="Create">
      <TextField
        label="Name"
        description="Users see it on the consent page."
        required
        first
        {...form.field('name')}
      />
      <TextField
        label="Resource"
        description="A URI that names the API, and the audience of its tokens. It is never fetched, and cannot be changed."
        placeholder="https://api.example.com"
        required
        code
        {...form.field('resource')}
      />
      <TagsField
        label="Scopes"
        description="What the API understands, such as orders:read."
        placeholder="Add a scope"
        {...form.field('scopes')}
      />
    </FormDialog>
  );
}
