import { Anchor, Button, Divider, Stack } from '@mantine/core';
import { Building2, KeyRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { sentence, type Failure } from '../api/failure.ts';
import { graphql } from '../api/graphql.ts';
import { Notice } from '../display/notice.tsx';
import { TextField } from '../fields/text-field.tsx';
import { FormElement, FormFailure } from '../forms/form-element.tsx';
import { useForm, type FormState } from '../forms/use-form.ts';
import { useUrlState } from '../navigation/url-state.ts';
import { EntranceCard } from './entrance-card.tsx';
import { enter, leaveForIssuer, SignIn } from './entrance.ts';
import { SignUpPage } from './sign-up-page.tsx';

const BeginSignIn = graphql(`
  mutation BeginSignIn($input: BeginConsoleSignInInput!) {
    beginConsoleSignIn(input: $input) {
      url
    }
  }
`);

const LAST_TENANT = 'grantlog-last-tenant';

function OneField(props: { form: FormState; action: string; children: ReactNode }): ReactNode {
  const { form, action, children } = props;
  return (
    <FormElement form={form} onSubmit={() => void form.submit()}>
      <Stack>
        {children}
        <FormFailure form={form} />
        <Button type="submit" loading={form.sending}>
          {action}
        </Button>
      </Stack>
    </FormElement>
  );
}

function ByAccount(): ReactNode {
  const [named] = useUrlState('tenant');
  const [remembered] = useState(() => localStorage.getItem(LAST_TENANT) ?? '');
  const form = useForm({
    mutation: BeginSignIn,
    saved: { slug: named || remembered },
    variables: (_, { slug }) => ({ input: { slug: slug.trim().toLowerCase() } }),
    onDone({ beginConsoleSignIn: { url } }) {
      localStorage.setItem(LAST_TENANT, form.values.slug);
      leaveForIssuer(url);
    },
  });
  return (
    <OneField form={form} action="Continue">
      <TextField
        label="Tenant"
        description="Its slug, such as acme. You sign in with your account there."
        required
        {...form.field('slug')}
      />
    </OneField>
  );
}

function ByKey(): ReactNode {
  const form = useForm({
    mutation: SignIn,
    saved: { key: '' },
    variables: (_, { key }) => ({ input: { key: key.trim() } }),
    onDone: ({ signInToConsole }) => enter(signInToConsole.viewer),
  });
  return (
    <OneField form={form} action="Sign in">
      <TextField
        label="API key or operator key"
        description="The browser keeps a session cookie, and never the key."
        type="password"
        required
        {...form.field('key')}
      />
    </OneField>
  );
}

export default function SignInPage({
  openSignUp,
  linkFailure,
}: {
  openSignUp: boolean;
  linkFailure: Failure | undefined;
}): ReactNode {
  const [byKey, setByKey] = useState(false);
  const [signingUp, setSigningUp] = useState(false);
  if (signingUp) return <SignUpPage onLeave={() => setSigningUp(false)} />;
  const invitation = (
    <>
      New here?{' '}
      <Anchor component="button" inherit onClick={() => setSigningUp(true)}>
        Create a tenant
      </Anchor>
    </>
  );
  return (
    <EntranceCard
      title="Sign in to the console"
      description="Manage your apps, users and tokens."
      footer={openSignUp && invitation}
    >
      {linkFailure && (
        <Notice tone="warning" title="That link did not sign you in">
          {linkFailure.field === 'ticket'
            ? 'It has been used or has expired. Sign in here instead.'
            : sentence(linkFailure.message)}
        </Notice>
      )}
      {byKey ? <ByKey /> : <ByAccount />}
      <Divider label="or" />
      <Button
        variant="default"
        leftSection={byKey ? <Building2 size={16} /> : <KeyRound size={16} />}
        onClick={() => setByKey(!byKey)}
      >
        {byKey ? 'Use your account' : 'Use a key'}
      </Button>
    </EntranceCard>
  );
}
