import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { CheckboxesField, RadioField, SwitchField } from '../../fields/choice-fields.tsx';
import { ListField, TagsField } from '../../fields/list-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { isSame } from '../../forms/changes.ts';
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
  imported: boolean;
  id: string;
  secret: string;
}

const DEFAULTS: Values = {
  name: '',
  type: 'CONFIDENTIAL',
  grantTypes: ['AUTHORIZATION_CODE', 'REFRESH_TOKEN'],
  redirectUris: [],
  scopes: ['openid', 'profile', 'email'],
  imported: false,
  id: '',
  secret: '',
};

// The rest are rare, and wait on the client's page.
const OFFERED = ['AUTHORIZATION_CODE', 'REFRESH_TOKEN', 'CLIENT_CREDENTIALS', 'DEVICE_CODE'];

function usualScopes(grantTypes: Values['grantTypes']): string[] {
  return usesRedirects(grantTypes) || grantTypes.includes('DEVICE_CODE') ? DEFAULTS.scopes : [];
}

/** Leaves out what the form has hidden. */
function inputOf({ imported, id, secret, ...values }: Values): SchemaType<'CreateClientInput'> {
  const allowed = grantTypesFor(values.type).map(({ value }) => value);
  const grantTypes = values.grantTypes.filter((grantType) => allowed.includes(grantType));
  const redirectUris = usesRedirects(grantTypes) ? values.redirectUris : [];
  return {
    ...values,
    grantTypes,
    redirectUris,
    accessTokenFormat: 'TENANT_DEFAULT',
    ...(imported && { id }),
    ...(imported && secret && values.type === 'CONFIDENTIAL' ? { secret } : {}),
  };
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
  const { type, grantTypes, scopes, imported } = form.values;

  // The OpenID Connect scopes are of no use to a client that has no users.
  function chooseGrantTypes(next: Values['grantTypes']): void {
    const untouched = isSame(scopes, usualScopes(grantTypes));
    form.set({ grantTypes: next, ...(untouched && { scopes: usualScopes(next) }) });
  }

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
        onChange={chooseGrantTypes}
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
      <SwitchField label="Keep an ID and secret from another server" {...form.field('imported')} />
      {imported && <TextField label="Client ID" required code {...form.field('id')} />}
      {imported && type === 'CONFIDENTIAL' && (
        <TextField
          label="Client secret"
          description="With none, a new one is made."
          type="password"
          {...form.field('secret')}
        />
      )}
    </FormDialog>
  );
}
