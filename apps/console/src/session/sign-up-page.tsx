import { Anchor, Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { send } from '../api/client.ts';
import { graphql } from '../api/graphql.ts';
import { showSecrets } from '../dialogs/secrets-dialog.tsx';
import { TextField } from '../fields/text-field.tsx';
import { FormElement, FormFailure } from '../forms/form-element.tsx';
import { ShowGraphql } from '../forms/show-graphql.tsx';
import { useForm } from '../forms/use-form.ts';
import { EntranceCard } from './entrance-card.tsx';
import { enter, SignIn } from './entrance.ts';

const SignUp = graphql(`
  mutation SignUp($input: CreateTenantInput!) {
    createTenant(input: $input) {
      apiKey
      tenant {
        name
        issuer
      }
    }
  }
`);

function slugFor(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return (plain.match(/[a-z\d]+/g) ?? []).join('-');
}

export function SignUpPage({ onLeave }: { onLeave: () => void }): ReactNode {
  const [, navigate] = useLocation();

  async function goToWizard(key: string): Promise<void> {
    const { data } = await send(SignIn, { input: { key } });
    navigate('/connect');
    // The tenant exists either way, and its key is on the screen to sign in with.
    if (data) enter(data.signInToConsole.viewer);
    else onLeave();
  }

  const form = useForm({
    mutation: SignUp,
    saved: { name: '', slug: '' },
    variables: (_, input) => ({ input }),
    onDone({ createTenant: { apiKey, tenant } }) {
      showSecrets({
        title: `The API key with which you sign in to ${tenant.name}`,
        beside: { Issuer: tenant.issuer },
        secrets: { 'API key': apiKey },
      });
      void goToWizard(apiKey);
    },
  });
  const { name, slug } = form.values;

  return (
    <EntranceCard
      title="Create a tenant"
      description="It has its own users, apps and signing keys."
      footer={
        <Anchor component="button" inherit onClick={onLeave}>
          Sign in to a tenant that you have
        </Anchor>
      }
    >
      <FormElement form={form} onSubmit={() => void form.submit()}>
        <Stack>
          <TextField
            label="Name"
            description="Your users see it when they sign in."
            required
            {...form.field('name')}
            onChange={(next) =>
              form.set({ name: next, ...(slug === slugFor(name) && { slug: slugFor(next) }) })
            }
          />
          <TextField
            label="Slug"
            description={`It cannot be changed. Your issuer will be ${location.origin}/t/${slug || '…'}`}
            required
            code
            {...form.field('slug')}
          />
          <FormFailure form={form} />
          <ShowGraphql request={form.request}>
            <Button type="submit" loading={form.sending}>
              Create tenant
            </Button>
          </ShowGraphql>
        </Stack>
      </FormElement>
    </EntranceCard>
  );
}
