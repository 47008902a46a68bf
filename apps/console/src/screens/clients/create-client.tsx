import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { CheckboxesField, RadioField } from '../../fields/choice-fields.tsx';
import { ListField, TagsField } from '../../fields/list-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { pathTo } from '../../navigation/paths.ts';
import { showClientSecrets } from './secrets.ts';
import { CLIENT_TYPES, grantTypesFor, STANDARD_SCOPES, usesRedirects } from './words.ts';

const Create = graphql(`
  mutation CreateClient($input: CreateClientInput!) {
    createClient(input: $input) {
      client {
        id
        name
      }
      clientSecret
      signingSecret
    }
  }
`);

interface Values {
  name: string;
  type: SchemaType<'ClientType'>;
  grantTypes: SchemaType<'GrantType'>[];
  redirectUris: string[];
  scopes: string[];
}

const DEFAULTS: Values = {
  name: '',
  type: 'CONFIDENTIAL',
  grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
  redirectUris: [],
  scopes: ['openid', 'profile', 'email'],
};

// The rest are rare, and wait on the client's page.
const OFFERED = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'CLIENT_CREDENTIALS', 'DEVICE_CODE'];

/** Leaves out what the form has hidden. */
function inputOf(values: Values): Values {
  const allowed = grantTypesFor(values.type).map(({ value }) => value);
  const grantTypes = values.grantTypes.filter((grantType) => allowed.includes(grantType));
  const redirectUris = usesRedirects(grantTypes) ? values.redirectUris : [];
  return { ...values, grantTypes, redirectUris };
}

export function CreateClient(): ReactNode {
  const [, navigate] = useLocation();
  const form = useForm({
    mutation: Create,
    saved: DEFAULTS,
    variables: (_, values) => ({ input: inputOf(values) }),
    done: 'Client created',
    onDone({ createClient }) {
      navigate(pathTo('clients', createClient.client.id));
      showClientSecrets(createClient);
    },
  });
  const { type, grantTypes } = form.values;
  return (
    <FormDialog title="Create a client" form={form} submitLabel="Create">
      <TextField
        label="Name"
        description="Users see it when they sign in."
        required
        first
        {...form.field('name')}
      />
      <RadioField label="Type" choices={CLIENT_TYPES} {...form.field('type')} />
      <CheckboxesField
        label="Grant types"
        choices={grantTypesFor(type).filter(({ value }) => OFFERED.includes(value))}
        {...form.field('grantTypes')}
      />
      {usesRedirects(grantTypes) && (
        <ListField
          label="Redirect URIs"
          placeholder="https://app.example.com/callback"
          {...form.field('redirectUris')}
        />
      )}
      <TagsField
        label="Scopes"
        placeholder="Add a scope"
        suggestions={STANDARD_SCOPES}
        {...form.field('scopes')}
      />
    </FormDialog>
  );
}
