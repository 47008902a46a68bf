import type { ReactNode } from 'react';
import { CheckboxesField, SwitchField } from '../../fields/choice-fields.tsx';
import { emptyAsNull } from '../../fields/field.ts';
import { ListField, TagsField } from '../../fields/list-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useClientForm, type Client } from './client.ts';
import { DangerZone } from './danger-zone.tsx';
import { grantTypesFor, STANDARD_SCOPES } from './words.ts';

function General({ client, scopes }: { client: Client; scopes: string[] }): ReactNode {
  const form = useClientForm(client, pick(client, 'name', 'scopes', 'grantTypes'));
  return (
    <FormCard
      title="General"
      description="What the client is called, and what it may ask for."
      form={form}
    >
      <TextField
        label="Name"
        description="Users see it when they sign in."
        required
        {...form.field('name')}
      />
      <TagsField
        label="Scopes"
        description="A request that names no scope gets all of these. OpenID Connect needs openid."
        placeholder="Add a scope"
        suggestions={[...new Set([...STANDARD_SCOPES, ...scopes])]}
        {...form.field('scopes')}
      />
      <CheckboxesField
        label="Grant types"
        choices={grantTypesFor(client.type)}
        {...form.field('grantTypes')}
      />
    </FormCard>
  );
}

function Urls({ client }: { client: Client }): ReactNode {
  const form = useClientForm(
    client,
    pick(
      client,
      'redirectUris',
      'postLogoutRedirectUris',
      'allowedOrigins',
      'backchannelLogoutUri',
      'allowHttpRedirects',
    ),
  );
  return (
    <FormCard
      title="URLs"
      description="Each must match exactly. There are no wildcards."
      form={form}
    >
      <ListField
        label="Redirect URIs"
        description="Where the browser returns after a sign-in."
        placeholder="https://app.example.com/callback"
        {...form.field('redirectUris')}
      />
      <ListField
        label="Post-logout redirect URIs"
        description="Where the browser may return after a sign-out."
        placeholder="https://app.example.com"
        {...form.field('postLogoutRedirectUris')}
      />
      <ListField
        label="Allowed origins"
        description="Where a browser app may call from, besides the origins of its redirect URIs."
        placeholder="https://app.example.com"
        {...form.field('allowedOrigins')}
      />
      <TextField
        label="Back-channel logout URI"
        description="It is sent a logout token when a user signs out."
        placeholder="https://app.example.com/logout"
        code
        {...emptyAsNull(form.field('backchannelLogoutUri'))}
      />
      <SwitchField
        label="Allow plain HTTP on private networks"
        description="Codes then cross that network unencrypted. Loopback is always allowed."
        {...form.field('allowHttpRedirects')}
      />
    </FormCard>
  );
}

export function SettingsTab({ client, scopes }: { client: Client; scopes: string[] }): ReactNode {
  return (
    <>
      <General client={client} scopes={scopes} />
      <Urls client={client} />
      <DangerZone client={client} />
    </>
  );
}
