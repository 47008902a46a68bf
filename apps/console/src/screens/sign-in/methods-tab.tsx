import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SchemaType } from '../../api/graphql.ts';
import { ExternalLink } from '../../display/links.tsx';
import { Notice } from '../../display/notice.tsx';
import { Link } from 'wouter';
import { RadioField, SwitchField } from '../../fields/choice-fields.tsx';
import { TagsField } from '../../fields/list-fields.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useTenantForm } from '../settings/tenant-form.ts';
import { SecondFactorWarning, VerifiedEmailWarning } from './lock-out.tsx';
import type { SignInSettings } from './sign-in.ts';

const inPolicy = (signIn: SchemaType<'SignInPolicyInput'>): SchemaType<'UpdateTenantInput'> => ({
  signIn,
});

function ByMail({ tenant: { signIn }, mail }: SignInSettings): ReactNode {
  const form = useTenantForm(
    pick(signIn, 'signUp', 'signUpDomains', 'passwordReset', 'requireVerifiedEmail'),
    inPolicy,
  );
  return (
    <FormCard
      title="Sign-up and e-mail"
      description="Users can always sign in with a password. These send them a link and a code."
      form={form}
    >
      {!mail.available && (
        <Notice tone="warning" title="These cannot work without a mail server">
          The pages offer no sign-up or reset, and nobody can verify an e-mail address, until you{' '}
          <Anchor component={Link} href="/sign-in/mail" c="inherit" underline="always">
            set a mail server
          </Anchor>
          .
        </Notice>
      )}
      <SwitchField
        label="Sign-up"
        description="Visitors may make an account. Invitations work either way."
        {...form.field('signUp')}
      />
      <TagsField
        label="Sign-up domains"
        description="Only e-mail addresses at exactly these domains may sign up. With none, any may."
        placeholder="Add a domain"
        {...form.field('signUpDomains')}
      />
      <SwitchField
        label="Password reset"
        description="Users who forget their password may choose a new one."
        {...form.field('passwordReset')}
      />
      <SwitchField
        label="Require a verified e-mail address"
        description="It does not apply to users who have only a username."
        {...form.field('requireVerifiedEmail')}
      />
      {form.values.requireVerifiedEmail && !signIn.requireVerifiedEmail && (
        <VerifiedEmailWarning canMail={mail.available} />
      )}
    </FormCard>
  );
}

function Passkeys({ tenant: { signIn, passkeySupport } }: SignInSettings): ReactNode {
  const form = useTenantForm(pick(signIn, 'passkeys'), inPolicy);
  const { host, message } = passkeySupport;
  return (
    <FormCard
      title="Passkeys"
      description="A passkey stands in for both the password and the second factor."
      form={form}
    >
      {host === null && (
        <Notice tone="warning" title="Passkeys cannot work at this issuer">
          {message}
        </Notice>
      )}
      <SwitchField
        label="Allow passkeys"
        description={
          host && `They belong to ${host}, so move to your own domain before users make them.`
        }
        {...form.field('passkeys')}
      />
    </FormCard>
  );
}

function SecondFactor({ tenant: { signIn } }: SignInSettings): ReactNode {
  const form = useTenantForm(pick(signIn, 'secondFactor', 'rememberBrowserSeconds'), inPolicy);
  return (
    <FormCard
      title="Second factor"
      description="An authenticator app or a passkey, with recovery codes to fall back on."
      form={form}
    >
      <RadioField
        label="Who is asked"
        choices={[
          { value: 'OFF', label: 'Off', description: 'Nobody, unless a client requires one.' },
          { value: 'OPTIONAL', label: 'Optional', description: 'Users who have set one up.' },
          {
            value: 'REQUIRED',
            label: 'Required',
            description: 'Everyone. Users who have none must set one up.',
          },
        ]}
        {...form.field('secondFactor')}
      />
      {form.values.secondFactor === 'REQUIRED' && signIn.secondFactor !== 'REQUIRED' && (
        <SecondFactorWarning />
      )}
      <DurationField
        label="Remember a browser for"
        description="How long a user may skip the second factor there. 0 offers no such choice."
        {...form.field('rememberBrowserSeconds')}
      />
    </FormCard>
  );
}

function AccountPage({ tenant: { signIn, issuer } }: SignInSettings): ReactNode {
  const form = useTenantForm(pick(signIn, 'editProfile', 'deleteAccount'), inPolicy);
  return (
    <FormCard
      title="Account page"
      description={
        <>
          What users may do on{' '}
          <ExternalLink href={`${issuer}/account`}>their own page</ExternalLink>.
        </>
      }
      form={form}
    >
      <SwitchField
        label="Edit the profile"
        description="Users may change their name and e-mail address."
        {...form.field('editProfile')}
      />
      <SwitchField
        label="Delete the account"
        description="Users may erase themselves, which cannot be undone."
        {...form.field('deleteAccount')}
      />
    </FormCard>
  );
}

export function MethodsTab(settings: SignInSettings): ReactNode {
  return (
    <>
      <ByMail {...settings} />
      <Passkeys {...settings} />
      <SecondFactor {...settings} />
      <AccountPage {...settings} />
    </>
  );
}
