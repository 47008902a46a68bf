import type { ReactNode } from 'react';
import { RadioField, SwitchField } from '../../fields/choice-fields.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useClientForm, type Client } from './client.ts';

function Requests({ client }: { client: Client }): ReactNode {
  const form = useClientForm(
    client,
    pick(client, 'requirePkce', 'allowPlainPkce', 'requirePushedRequests'),
  );
  return (
    <FormCard
      title="Authorization requests"
      description="A public client always has to use PKCE."
      form={form}
    >
      {client.type === 'CONFIDENTIAL' && (
        <SwitchField
          label="Require PKCE"
          description="A stolen code is then of no use."
          {...form.field('requirePkce')}
        />
      )}
      <SwitchField
        label="Allow the plain PKCE method"
        description="Only for a client that cannot compute S256."
        {...form.field('allowPlainPkce')}
      />
      <SwitchField
        label="Require pushed requests"
        description="The request's parameters never pass through the browser (RFC 9126)."
        {...form.field('requirePushedRequests')}
      />
    </FormCard>
  );
}

function Dpop({ client }: { client: Client }): ReactNode {
  const form = useClientForm(client, pick(client, 'requireDpop', 'requireDpopNonce'));
  return (
    <FormCard
      title="DPoP"
      description="Binds tokens to a key that the client holds (RFC 9449)."
      form={form}
    >
      <SwitchField
        label="Require DPoP"
        description="A token request with no proof is refused."
        {...form.field('requireDpop')}
      />
      <SwitchField
        label="Require the server's nonce"
        description="A proof cannot be made in advance."
        {...form.field('requireDpopNonce')}
      />
    </FormCard>
  );
}

function Profile({ client }: { client: Client }): ReactNode {
  const form = useClientForm(client, pick(client, 'profile'));
  return (
    <FormCard
      title="Profile"
      description="A set of rules on top of the client's settings."
      form={form}
    >
      <RadioField
        label="Security profile"
        choices={[
          { value: 'DEFAULT', label: 'Default', description: 'Only the settings on these tabs.' },
          {
            value: 'FAPI2',
            label: 'FAPI 2.0',
            description:
              'Requires pushed requests, PKCE and DPoP. The client needs public keys first.',
          },
        ]}
        {...form.field('profile')}
      />
    </FormCard>
  );
}

export function SecurityTab({ client }: { client: Client }): ReactNode {
  return (
    <>
      <Requests client={client} />
      <Dpop client={client} />
      {client.type === 'CONFIDENTIAL' && <Profile client={client} />}
    </>
  );
}
