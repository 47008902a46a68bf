import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { SelectField } from '../../fields/choice-fields.tsx';
import { Inheritable } from '../../fields/inheritable.tsx';
import { TagsField } from '../../fields/list-fields.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm, type Form } from '../../forms/use-form.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { useViewer } from '../../session/viewer.ts';
import type { Api } from './api.ts';

const Update = graphql(`
  mutation UpdateApi($input: UpdateApiInput!) {
    updateApi(input: $input) {
      api {
        resource
      }
    }
  }
`);

const Delete = graphql(`
  mutation DeleteApi($resource: String!) {
    deleteApi(input: { resource: $resource }) {
      id
    }
  }
`);

interface Props {
  api: Api;
  /** The tenant's lifetime, which a client has unless it sets its own. */
  usualSeconds: number;
}

function useApiForm<Values extends Partial<Api>>({ resource }: Api, saved: Values): Form<Values> {
  return useForm({
    mutation: Update,
    saved,
    variables: (changed) => ({ input: { resource, ...changed } }),
    done: 'API saved',
  });
}

function General({ api }: Props): ReactNode {
  const form = useApiForm(api, pick(api, 'name', 'scopes'));
  return (
    <FormCard
      title="General"
      description="What the API is called, and the scopes that it understands."
      form={form}
    >
      <TextField
        label="Name"
        description="Users see it on the consent page."
        required
        {...form.field('name')}
      />
      <TagsField
        label="Scopes"
        description="A client gets those that are also among its own."
        placeholder="Add a scope"
        {...form.field('scopes')}
      />
    </FormCard>
  );
}

function Tokens({ api, usualSeconds }: Props): ReactNode {
  const form = useApiForm(api, pick(api, 'accessTokenSeconds', 'accessTokenFormat'));
  return (
    <FormCard
      title="Access tokens"
      description="What you set here comes before each client's settings."
      form={form}
    >
      <Inheritable
        label="Lifetime"
        from="each client"
        description={form.values.accessTokenSeconds === null && "Shown is the tenant's default."}
        inherited={usualSeconds}
        describe={() => "each client's"}
        {...form.field('accessTokenSeconds')}
      >
        {(field) => <DurationField {...field} />}
      </Inheritable>
      <SelectField
        label="Format"
        description="An API can check a JWT by itself. It has to introspect an opaque token."
        choices={[
          { value: null, label: 'Inherited from each client' },
          { value: 'JWT', label: 'JWT' },
          { value: 'OPAQUE', label: 'Opaque' },
        ]}
        {...form.field('accessTokenFormat')}
      />
    </FormCard>
  );
}

function DangerZone({ api: { resource, name } }: Props): ReactNode {
  if (!useViewer().canChange) return null;
  return (
    <Section title="Danger zone">
      <ActionRow title="Delete this API" description="Clients can no longer get tokens for it.">
        <ConfirmButton
          label="Delete"
          title={`Delete ${name}?`}
          consequences={[
            'Clients can no longer get or refresh tokens for it.',
            'Every role loses its permissions for it.',
            'Tokens already issued for it are not revoked, and last until they expire.',
          ]}
          typeToConfirm={name}
          mutation={Delete}
          variables={{ resource }}
          done="API deleted"
          leaveTo="/apis"
        />
      </ActionRow>
    </Section>
  );
}

export function SettingsTab(props: Props): ReactNode {
  return (
    <>
      <General {...props} />
      <Tokens {...props} />
      <DangerZone {...props} />
    </>
  );
}
