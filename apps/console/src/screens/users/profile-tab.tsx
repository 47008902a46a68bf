import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { Facts } from '../../display/facts.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { SwitchField } from '../../fields/choice-fields.tsx';
import { emptyAsNull } from '../../fields/field.ts';
import { JsonField } from '../../fields/json-field.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm } from '../../forms/use-form.ts';
import { Section } from '../../page/section.tsx';
import { DangerZone } from './danger-zone.tsx';
import type { UserProps } from './user.ts';

const Update = graphql(`
  mutation UpdateUser($input: UpdateUserInput!) {
    updateUser(input: $input) {
      user {
        id
      }
    }
  }
`);

function Profile({ user }: UserProps): ReactNode {
  const form = useForm({
    mutation: Update,
    saved: { ...pick(user, 'name', 'username', 'emailVerified'), email: user.email || null },
    // The switch is sent with a new e-mail address, so that what is shown is what is saved.
    variables: (changed, { emailVerified }) => ({
      input: { id: user.id, ...changed, ...('email' in changed && { emailVerified }) },
    }),
    done: 'User saved',
  });
  const email = emptyAsNull(form.field('email'));
  return (
    <FormCard title="Profile" description="What the user signs in with, and is called." form={form}>
      <TextField label="Name" {...emptyAsNull(form.field('name'))} />
      <TextField
        label="E-mail address"
        {...email}
        onChange={(text) =>
          form.set({
            email: text || null,
            emailVerified: text === user.email && user.emailVerified,
          })
        }
      />
      <SwitchField
        label="The e-mail address is verified"
        description="Clients read this as the email_verified claim."
        {...form.field('emailVerified')}
      />
      <TextField
        label="Username"
        description="A second name to sign in with."
        {...emptyAsNull(form.field('username'))}
      />
    </FormCard>
  );
}

function Claims({ user }: UserProps): ReactNode {
  const form = useForm({
    mutation: Update,
    saved: pick(user, 'claims'),
    variables: (changed) => ({ input: { id: user.id, ...changed } }),
    done: 'Claims saved',
  });
  return (
    <FormCard
      title="Claims"
      description="Standard or custom claims for tokens and UserInfo."
      form={form}
    >
      <JsonField
        label="Claims as JSON"
        placeholder='{ "locale": "en" }'
        {...form.field('claims')}
      />
    </FormCard>
  );
}

export function ProfileTab({ user }: UserProps): ReactNode {
  return (
    <>
      <Profile user={user} />
      <Claims user={user} />
      <Section title="Activity">
        <Facts
          of={{
            Created: <RelativeTime time={user.createdAt} />,
            'Last sign-in': user.lastSignInAt ? <RelativeTime time={user.lastSignInAt} /> : 'Never',
          }}
        />
      </Section>
      <DangerZone user={user} />
    </>
  );
}
