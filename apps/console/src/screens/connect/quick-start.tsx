import type { ReactNode } from 'react';
import { CopyField } from '../../display/copy.tsx';
import { Notice } from '../../display/notice.tsx';
import { Section } from '../../page/section.tsx';
import { useTenant } from '../../session/viewer.ts';
import type { Client } from '../clients/client.ts';
import { CodeSection } from './code-section.tsx';
import { FirstUser } from './first-user.tsx';
import { callbackUrl } from './try-it/callback.ts';
import { flowsOf } from './try-it/flows.ts';
import { TryIt } from './try-it/try-it.tsx';

/** What a client insists on that neither the recipes nor a try can do. */
function demandsOf(client: Client): string[] {
  return [
    client.type === 'CONFIDENTIAL' && !client.hasSecret && 'private_key_jwt',
    client.requireDpop && 'DPoP',
    client.requirePushedRequests && 'pushed requests',
    client.profile !== 'DEFAULT' && 'the FAPI 2.0 profile',
  ].filter((demand) => demand !== false);
}

interface Props {
  client: Client;
  /** Known only at the end of the wizard. */
  secret?: string | undefined;
}

export function QuickStart({ client, secret }: Props): ReactNode {
  const { issuer } = useTenant();
  const demands = demandsOf(client);
  const redirectUri = client.redirectUris.find((uri) => uri !== callbackUrl());
  const flows = flowsOf(client);
  return (
    <>
      <Section title="Values" description="What any OAuth or OpenID Connect library asks for.">
        <CopyField label="Issuer" value={issuer} />
        <CopyField label="Client ID" value={client.id} />
        {redirectUri && <CopyField label="Redirect URI" value={redirectUri} />}
        {secret && (
          <>
            <CopyField label="Client secret" value={secret} />
            <Notice tone="warning">
              Copy the secret now. Once you leave this page, it will not be shown again.
            </Notice>
          </>
        )}
      </Section>
      {demands.length > 0 && (
        <Notice tone="warning" title={`This client requires ${demands.join(', ')}`}>
          The console cannot try it, and the code below needs that added before it works.
        </Notice>
      )}
      {flows.some(({ hasUser }) => hasUser) && <FirstUser />}
      <CodeSection client={client} secret={secret} />
      {flows.length > 0 && demands.length === 0 && (
        <TryIt key={client.id} client={client} knownSecret={secret} />
      )}
    </>
  );
}
