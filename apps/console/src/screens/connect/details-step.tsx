import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { sentence } from '../../api/failure.ts';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { SelectField, SwitchField } from '../../fields/choice-fields.tsx';
import { TagsField } from '../../fields/list-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { FormElement, FormFailure } from '../../forms/form-element.tsx';
import { ShowGraphql } from '../../forms/show-graphql.tsx';
import { useForm, type Form } from '../../forms/use-form.ts';
import { PageHeader } from '../../page/page-header.tsx';
import { Section } from '../../page/section.tsx';
import { clientInputOf, defaultsOf, hasUsers, isWebsite, type Details } from './client-input.ts';
import type { Kind } from './kinds.ts';
import { Progress } from './progress.tsx';

const ConnectApp = graphql(`
  mutation ConnectApp($input: CreateClientInput!) {
    createClient(input: $input) {
      client {
        id
      }
      clientSecret
    }
  }
`);

// If the API is refused, the client with which it introspects is not made either.
const ConnectApi = graphql(`
  mutation ConnectApi($api: CreateApiInput!, $input: CreateClientInput!) {
    createApi(input: $api) {
      api {
        resource
      }
    }
    createClient(input: $input) {
      client {
        id
      }
      clientSecret
    }
  }
`);

export interface Made {
  id: string;
  secret: string | undefined;
  stack: string;
}

const URL_INPUTS = /^(redirectUris|postLogoutRedirectUris|resource|servedResource)\b/;

function urlWords(kind: Kind, redirectUri = ''): { label: string; description: string } {
  if (kind.id === 'api') {
    return {
      label: 'URL of the API',
      description:
        'Clients ask for tokens by this URL, which is their audience. It cannot be changed.',
    };
  }
  return isWebsite(kind)
    ? { label: 'URL of the app', description: `Users come back to ${redirectUri || 'it'}` }
    : {
        label: 'Redirect URI',
        description:
          'A loopback URL on a desktop, or one like com.example.app:/callback on a phone.',
      };
}

function DetailsForm({ kind, form }: { kind: Kind; form: Form<Details> }): ReactNode {
  // One field here fills several of the input.
  const urlError = URL_INPUTS.test(form.failure?.field ?? '') ? form.failure?.message : undefined;
  const stacks = kind.recipes.map(({ id, label }) => ({ value: id, label }));

  const footer = (
    <ShowGraphql request={form.request}>
      <Button component={Link} href="/connect" variant="default" size="xs">
        Back
      </Button>
      <Button type="submit" size="xs" loading={form.sending}>
        Create
      </Button>
    </ShowGraphql>
  );
  return (
    <>
      <PageHeader
        title="Connect an app"
        description="The client's page has many more settings."
        crumbs={[{ label: 'Clients', href: '/clients' }]}
      />
      <Progress at="Details" />
      <FormElement form={form} onSubmit={() => void form.submit()}>
        <Section title={kind.label} description={kind.description} footer={footer}>
          <TextField label="Name" required {...form.field('name')} />
          {stacks.length > 1 && (
            <SelectField label="Built with" choices={stacks} {...form.field('stack')} />
          )}
          {kind.defaults.url && (
            <TextField
              {...urlWords(kind, clientInputOf(kind, form.values).redirectUris?.[0])}
              required
              code
              {...form.field('url')}
              error={urlError && sentence(urlError.replace(/^\S+ (?=must|is )/, 'This '))}
            />
          )}
          {!hasUsers(kind) && (
            <TagsField
              label="Scopes"
              description={kind.id === 'api' ? 'What the API understands.' : 'What it may ask for.'}
              placeholder="Add a scope"
              {...form.field('scopes')}
            />
          )}
          {isWebsite(kind) && (
            <SwitchField
              label="This is our own app"
              description="Its users are not asked for consent."
              {...form.field('firstParty')}
            />
          )}
          <FormFailure form={urlError ? { ...form, failureIsPlaced: true } : form} />
        </Section>
      </FormElement>
    </>
  );
}

interface Props {
  kind: Kind;
  onMade: (made: Made) => void;
}

function madeOf({ createClient }: ResultOf<typeof ConnectApp>, { stack }: Details): Made {
  return { id: createClient.client.id, secret: createClient.clientSecret ?? undefined, stack };
}

export function DetailsStep({ kind, onMade }: Props): ReactNode {
  const app: Form<Details> = useForm({
    mutation: ConnectApp,
    saved: defaultsOf(kind),
    variables: (_, details) => ({ input: clientInputOf(kind, details) }),
    onDone: (data) => onMade(madeOf(data, app.values)),
  });
  const api: Form<Details> = useForm({
    mutation: ConnectApi,
    saved: defaultsOf(kind),
    variables: (_, details) => ({
      api: { name: details.name, resource: details.url.trim(), scopes: details.scopes },
      input: clientInputOf(kind, details),
    }),
    onDone: (data) => onMade(madeOf(data, api.values)),
  });
  return <DetailsForm kind={kind} form={kind.id === 'api' ? api : app} />;
}
