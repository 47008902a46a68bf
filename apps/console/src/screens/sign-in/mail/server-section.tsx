import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../../api/graphql.ts';
import { ConfirmButton } from '../../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../../dialogs/dialog-button.tsx';
import { FormDialog } from '../../../dialogs/form-dialog.tsx';
import { counted } from '../../../display/durations.ts';
import { Facts } from '../../../display/facts.tsx';
import { Notice } from '../../../display/notice.tsx';
import { SelectField } from '../../../fields/choice-fields.tsx';
import { emptyAsNull } from '../../../fields/field.ts';
import { NumberField } from '../../../fields/number-fields.tsx';
import { TextField } from '../../../fields/text-field.tsx';
import { useForm } from '../../../forms/use-form.ts';
import { Section } from '../../../page/section.tsx';
import { useViewer } from '../../../session/viewer.ts';
import type { SignInSettings } from '../sign-in.ts';

const SetServer = graphql(`
  mutation SetMailServer($input: SetMailServerInput!) {
    setMailServer(input: $input) {
      mail {
        route
      }
    }
  }
`);

const RemoveServer = graphql(`
  mutation RemoveMailServer {
    removeMailServer {
      mail {
        route
      }
    }
  }
`);

type Props = Pick<SignInSettings, 'mail'>;
type Server = NonNullable<Props['mail']['server']>;

const ROUTES = {
  TENANT: 'Your own mail server',
  OPERATOR: "The operator's mail server",
  INBOX: 'The demo inbox, so no message leaves this server',
};
const PORTS = { STARTTLS: 587, TLS: 465, NONE: 25 };
const NEW_SERVER: Server = {
  host: '',
  port: PORTS.STARTTLS,
  security: 'STARTTLS',
  username: null,
  from: '',
};

function ServerDialog({ server }: { server: Server | null }): ReactNode {
  const form = useForm({
    mutation: SetServer,
    saved: { ...(server ?? NEW_SERVER), password: '' },
    variables: (changed, { password, ...values }) => ({
      input: {
        ...(server ? changed : values),
        password: (values.username && password) || undefined,
      },
    }),
    done: 'Mail server saved',
  });
  const { port, security, username } = form.values;
  return (
    <FormDialog title="Your own mail server" form={form} submitLabel="Save">
      <TextField
        label="Host"
        placeholder="smtp.example.com"
        required
        first
        code
        {...form.field('host')}
      />
      <SelectField
        label="Security"
        choices={[
          { value: 'STARTTLS', label: 'STARTTLS' },
          { value: 'TLS', label: 'TLS' },
          { value: 'NONE', label: 'None (plain text)' },
        ]}
        {...form.field('security')}
        onChange={(next) =>
          form.set({ security: next, port: port === PORTS[security] ? PORTS[next] : port })
        }
      />
      <NumberField label="Port" {...form.field('port')} />
      <TextField
        label="Username"
        description="Leave it empty if the server asks for none."
        {...emptyAsNull(form.field('username'))}
      />
      {username && (
        <TextField
          label="Password"
          type="password"
          description={
            server?.username &&
            'The saved one stays, unless you change the host, security, port or username.'
          }
          {...form.field('password')}
        />
      )}
      <TextField
        label="Sender"
        placeholder="Example <id@example.com>"
        required
        {...form.field('from')}
      />
    </FormDialog>
  );
}

export function ServerSection({ mail }: Props): ReactNode {
  const { route, server, from, hourlyLimit, unavailableReason } = mail;
  const { canChange } = useViewer();
  return (
    <Section
      title="Mail server"
      description="It carries sign-up, reset and invitation links, and security notices."
    >
      {route ? (
        <Facts
          of={{
            'Mail goes to': ROUTES[route],
            Server: server && `${server.host}:${server.port}`,
            Security: server && (server.security === 'NONE' ? 'None' : server.security),
            Username: server?.username,
            Sender: from,
            Limit: hourlyLimit !== null && `${counted(hourlyLimit, 'message')} an hour`,
          }}
        />
      ) : (
        <Notice tone="warning" title="No mail can be sent">
          {unavailableReason}
        </Notice>
      )}
      {canChange && (
        <Group gap="xs">
          <DialogButton
            label={server ? 'Edit' : 'Use your own server'}
            look={route ? 'plain' : 'primary'}
          >
            <ServerDialog server={server} />
          </DialogButton>
          {server && (
            <ConfirmButton
              label="Remove"
              title={`Stop using ${server.host}?`}
              consequences={[
                'Its settings and password are forgotten.',
                "Mail goes to the operator's server. If there is none, sign-up, password reset and verification stop working.",
              ]}
              mutation={RemoveServer}
              variables={{}}
              done="Mail server removed"
            />
          )}
        </Group>
      )}
    </Section>
  );
}
