import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { SwitchField } from '../../fields/choice-fields.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { Loaded } from '../../page/states.tsx';
import { Factors } from './factors.tsx';
import { titleOf, type User, type UserProps } from './user.ts';

const Mailing = graphql(`
  query UserMailing {
    mail {
      available
    }
    tenant {
      signIn {
        passwordReset
      }
    }
  }
`);

const SetPassword = graphql(`
  mutation SetUserPassword($input: SetUserPasswordInput!) {
    setUserPassword(input: $input) {
      user {
        id
      }
    }
  }
`);

const SendReset = graphql(`
  mutation SendPasswordReset($id: ID!) {
    sendPasswordReset(input: { id: $id }) {
      user {
        id
      }
    }
  }
`);

const SendVerification = graphql(`
  mutation SendEmailVerification($id: ID!) {
    sendEmailVerification(input: { id: $id }) {
      user {
        id
      }
    }
  }
`);

const Lift = graphql(`
  mutation LiftUserThrottle($id: ID!) {
    liftUserThrottle(input: { id: $id }) {
      user {
        id
      }
    }
  }
`);

function NewPassword({ user }: UserProps): ReactNode {
  const form = useForm({
    mutation: SetPassword,
    saved: { password: '', revoke: true },
    variables: (_, values) => ({ input: { id: user.id, ...values } }),
    done: 'Password set',
  });
  return (
    <FormDialog
      title={`Set a password for ${titleOf(user)}`}
      form={form}
      submitLabel="Set password"
    >
      <TextField
        label="New password"
        description="At least 8 characters."
        type="password"
        required
        first
        {...form.field('password')}
      />
      <SwitchField
        label="Revoke their tokens and sessions"
        description="Leave this on if someone else may know the old password."
        {...form.field('revoke')}
      />
    </FormDialog>
  );
}

function Throttle({ user }: UserProps): ReactNode {
  const { id, throttledUntil, codesThrottledUntil } = user;
  const until = throttledUntil ?? codesThrottledUntil;
  if (!until) return null;
  return (
    <Section title="Throttle" description="There were too many failed attempts.">
      <ActionRow
        title={
          throttledUntil ? 'Their password is refused' : 'Their second-factor codes are refused'
        }
        description={
          <>
            This ends by itself <RelativeTime time={until} />.
          </>
        }
      >
        <ConfirmButton
          label="Lift throttle"
          look="plain"
          title={`Let ${titleOf(user)} try again?`}
          consequences={[
            'Their failed sign-ins and wrong codes are forgotten.',
            'Anyone who was guessing gets new tries too.',
          ]}
          mutation={Lift}
          variables={{ id }}
          done="Throttle lifted"
        />
      </ActionRow>
    </Section>
  );
}

function whyNoMail({ email, disabled }: User, available: boolean): string | undefined {
  if (!email) return 'The user has no e-mail address.';
  if (disabled) return 'The user is disabled.';
  return available ? undefined : 'The tenant has no mail server. Set one under Sign-in.';
}

function MailedLinks({
  user,
  available,
  resets,
}: UserProps & { available: boolean; resets: boolean }): ReactNode {
  const { id, email } = user;
  const noMail = whyNoMail(user, available);
  const noReset = noMail ?? (resets ? undefined : 'Password reset is turned off under Sign-in.');
  const noVerification = user.emailVerified ? `${email} is verified.` : noMail;
  return (
    <>
      <ActionRow
        title="Reset by mail"
        description={noReset ?? 'The user chooses a password that you never see.'}
      >
        {!noReset && (
          <ConfirmButton
            label="Send reset link"
            look="plain"
            title={`Send a reset link to ${email}?`}
            consequences={[
              'Nothing changes until the link is used.',
              'Using it revokes their tokens and sessions.',
            ]}
            mutation={SendReset}
            variables={{ id }}
            done="Reset link queued"
          />
        )}
      </ActionRow>
      <ActionRow
        title="Verify the e-mail address"
        description={noVerification ?? `${email} is not verified.`}
      >
        {!noVerification && (
          <ConfirmButton
            label="Send verification"
            look="plain"
            title={`Send a verification link to ${email}?`}
            consequences={['The e-mail address is verified once the link is used.']}
            mutation={SendVerification}
            variables={{ id }}
            done="Verification link queued"
          />
        )}
      </ActionRow>
    </>
  );
}

export function SecurityTab({ user }: UserProps): ReactNode {
  const mailing = useData(Mailing, {});
  return (
    <>
      <Throttle user={user} />
      <Section
        title="Credentials"
        description="A password is stored as a hash, and cannot be read."
      >
        <ActionRow
          title="Password"
          description={
            user.hasPassword ? 'The user has a password.' : 'The user has no password yet.'
          }
        >
          <DialogButton label="Set password">
            <NewPassword user={user} />
          </DialogButton>
        </ActionRow>
        <Loaded query={mailing}>
          {({ mail, tenant }) => (
            <MailedLinks
              user={user}
              available={mail.available}
              resets={tenant.signIn.passwordReset}
            />
          )}
        </Loaded>
      </Section>
      <Factors user={user} />
    </>
  );
}
