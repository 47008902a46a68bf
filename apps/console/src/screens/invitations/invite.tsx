import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { FormDialog } from '../../dialogs/form-dialog.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';
import { UNITS } from '../../display/durations.ts';
import { Notice } from '../../display/notice.tsx';
import { SelectField, SwitchField } from '../../fields/choice-fields.tsx';
import { DurationField } from '../../fields/number-fields.tsx';
import { MultiPicker, Picker } from '../../fields/pickers.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { useForm } from '../../forms/use-form.ts';

const Create = graphql(`
  mutation CreateInvitation($input: CreateInvitationInput!) {
    createInvitation(input: $input) {
      link
      invitation {
        email
        mailedAt
      }
    }
  }
`);

interface Values {
  email: string;
  name: string;
  groupIds: string[];
  roleIds: string[];
  clientId: string | null;
  lifeSeconds: number;
  language: string | null;
  sendEmail: boolean;
}

const DEFAULTS: Values = {
  email: '',
  name: '',
  groupIds: [],
  roleIds: [],
  clientId: null,
  lifeSeconds: 7 * UNITS.day,
  language: null,
  sendEmail: true,
};

export function Invite({ canMail }: { canMail: boolean }): ReactNode {
  const form = useForm({
    mutation: Create,
    saved: DEFAULTS,
    variables: (given, { email }) => ({ input: { email, ...given } }),
    onDone: ({ createInvitation: { link, invitation } }) =>
      showSecrets({
        title: invitation.mailedAt
          ? `The invitation is on its way to ${invitation.email}`
          : `Pass this link on to ${invitation.email}`,
        secrets: { 'Invitation link': link },
      }),
  });
  return (
    <FormDialog title="Invite a user" form={form} submitLabel="Invite">
      <TextField label="E-mail address" required first {...form.field('email')} />
      <TextField label="Name" {...form.field('name')} />
      <MultiPicker kind="group" label="Groups" {...form.field('groupIds')} />
      <MultiPicker kind="role" label="Roles" {...form.field('roleIds')} />
      <Picker
        kind="client"
        label="Client"
        description="Where the user is led afterwards."
        {...form.field('clientId')}
      />
      <DurationField label="Valid for" {...form.field('lifeSeconds')} />
      {canMail ? (
        <SwitchField
          label="Send it by mail"
          description="You get a link to pass on either way. Only the mailed one verifies the e-mail address."
          {...form.field('sendEmail')}
        />
      ) : (
        <Notice tone="info">The tenant has no mail server, so you get a link to pass on.</Notice>
      )}
      {canMail && form.values.sendEmail && (
        <SelectField
          label="Language"
          choices={[
            { value: null, label: 'English' },
            { value: 'zh-CN', label: 'Chinese' },
          ]}
          {...form.field('language')}
        />
      )}
    </FormDialog>
  );
}
