import { Button, Group, Stack } from '@mantine/core';
import { Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ExternalLink } from '../../../display/links.tsx';
import { Notice } from '../../../display/notice.tsx';
import { TextField } from '../../../fields/text-field.tsx';
import { ActionRow, Section } from '../../../page/section.tsx';
import type { Client } from '../../clients/client.ts';
import { AddRedirectUri, RemoveRedirectUri } from '../redirect-uri-buttons.tsx';
import { callbackUrl } from './callback.ts';
import { flowsOf } from './flows.ts';
import { Failed, Issued } from './outcome.tsx';
import { useAttempt } from './use-attempt.ts';

function CallbackRow({ client }: { client: Client }): ReactNode {
  const uri = callbackUrl();
  return client.redirectUris.includes(uri) ? (
    <ActionRow
      title="The console is one of this client's redirect URIs"
      description={`Remove ${uri} when you have finished trying.`}
    >
      <RemoveRedirectUri client={client} uri={uri} label="Remove callback" />
    </ActionRow>
  ) : (
    <ActionRow
      title="First, let a sign-in come back to the console"
      description={`This adds ${uri} to the client's redirect URIs. You can undo it here.`}
    >
      <AddRedirectUri client={client} uri={uri} label="Add callback" />
    </ActionRow>
  );
}

interface Props {
  client: Client;
  knownSecret: string | undefined;
}

export function TryIt({ client, knownSecret }: Props): ReactNode {
  const [typed, setTyped] = useState('');
  const secret = knownSecret ?? typed.trim();
  const { progress, start, cancel } = useAttempt(client.id, secret);
  const lacksCallback = !client.redirectUris.includes(callbackUrl());
  return (
    <Section
      title="Try it"
      description="Gets real tokens, as your app would. They are kept nowhere but on this page."
    >
      {client.disabled && <Notice tone="warning">Enable this client before you try it.</Notice>}
      {client.grantTypes.includes('AUTHORIZATION_CODE') && <CallbackRow client={client} />}
      {client.hasSecret && !knownSecret && (
        <TextField
          label="Client secret"
          description="The server cannot show it again. It is sent to the tenant's endpoints alone."
          type="password"
          value={typed}
          onChange={setTyped}
        />
      )}
      <Group gap="xs">
        {flowsOf(client).map((flow) => (
          <Button
            key={flow.grantType}
            leftSection={<Play size={16} />}
            disabled={
              client.disabled ||
              (client.hasSecret && !secret) ||
              (flow.grantType === 'AUTHORIZATION_CODE' && lacksCallback)
            }
            onClick={() => void start(flow)}
          >
            {flow.label}
          </Button>
        ))}
        {progress.state === 'waiting' && (
          <Button variant="default" onClick={cancel}>
            Cancel
          </Button>
        )}
      </Group>
      <Stack aria-live="polite">
        {progress.state === 'waiting' && (
          <>
            <Notice tone="info">{progress.text}</Notice>
            {progress.url && <ExternalLink href={progress.url}>Open the sign-in page</ExternalLink>}
          </>
        )}
        {progress.state === 'failed' && <Failed title="It failed" error={progress.error} />}
        {progress.state === 'done' && <Issued tokens={progress.tokens} />}
      </Stack>
    </Section>
  );
}
