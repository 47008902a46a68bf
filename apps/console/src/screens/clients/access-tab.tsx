import type { ReactNode } from 'react';
import { SwitchField } from '../../fields/choice-fields.tsx';
import { ListField } from '../../fields/list-fields.tsx';
import { MultiPicker, Picker } from '../../fields/pickers.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useClientForm, type Client } from './client.ts';

function Users({ client }: { client: Client }): ReactNode {
  const form = useClientForm(
    client,
    pick(client, 'allowedGroupIds', 'requireSecondFactor', 'firstParty'),
  );
  return (
    <FormCard
      title="Users"
      description="Who may sign in to this client, and what they are asked."
      form={form}
    >
      <MultiPicker
        kind="group"
        label="Allowed groups"
        description="Only their members may use the client. With none, every user may."
        {...form.field('allowedGroupIds')}
      />
      <SwitchField
        label="Require a second factor"
        description="Whatever the tenant's policy says."
        {...form.field('requireSecondFactor')}
      />
      <SwitchField
        label="Skip the consent page"
        description="For an app of your own."
        {...form.field('firstParty')}
      />
    </FormCard>
  );
}

function Introspection({ client }: { client: Client }): ReactNode {
  const form = useClientForm(client, pick(client, 'resourceServer', 'servedResource'));
  const serves = form.field('resourceServer');
  return (
    <FormCard title="Introspection" description="For a client that stands for an API." form={form}>
      <SwitchField
        label="Resource server"
        description="It may introspect the access tokens of other clients."
        {...serves}
        onChange={(on) =>
          form.set({ resourceServer: on, servedResource: on ? client.servedResource : null })
        }
      />
      {serves.value && (
        <Picker
          kind="api"
          label="Served API"
          description="It sees only the tokens for this API. With none, it sees all."
          {...form.field('servedResource')}
        />
      )}
    </FormCard>
  );
}

function Exchange({ client }: { client: Client }): ReactNode {
  const form = useClientForm(client, client.exchange, (exchange) => ({ exchange }));
  return (
    <FormCard
      title="Token exchange"
      description="Whose tokens it may trade, and for what."
      form={form}
    >
      <MultiPicker
        kind="client"
        label="Subject clients"
        description="It may exchange their tokens, besides its own."
        {...form.field('subjectClientIds')}
      />
      <ListField
        label="Audiences"
        description="What it may ask for in an exchange."
        placeholder="https://api.example.com"
        {...form.field('audiences')}
      />
    </FormCard>
  );
}

export function AccessTab({ client }: { client: Client }): ReactNode {
  return (
    <>
      <Users client={client} />
      {client.type === 'CONFIDENTIAL' && <Introspection client={client} />}
      {client.grantTypes.includes('TOKEN_EXCHANGE') && <Exchange client={client} />}
    </>
  );
}
