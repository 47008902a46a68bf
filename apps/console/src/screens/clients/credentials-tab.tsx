import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { DialogButton } from '../../dialogs/dialog-button.tsx';
import { CopyField } from '../../display/copy.tsx';
import { Notice } from '../../display/notice.tsx';
import { RelativeTime, useNow } from '../../display/relative-time.tsx';
import { emptyAsNull } from '../../fields/field.ts';
import { JsonField } from '../../fields/json-field.tsx';
import { TextField } from '../../fields/text-field.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { ActionRow, Section } from '../../page/section.tsx';
import { useTenant } from '../../session/viewer.ts';
import { useClientForm, type Client, type TokenPolicy } from './client.ts';
import { RotateSecret } from './rotate-secret.tsx';
import { showClientSecrets } from './secrets.ts';

const RotateSigningSecret = graphql(`
  mutation RotateClientSigningSecret($id: ID!) {
    rotateClientSigningSecret(input: { id: $id }) {
      client {
        id
        name
      }
      signingSecret
    }
  }
`);

interface Props {
  client: Client;
  policy: TokenPolicy;
}

function Secrets({ client, policy }: Props): ReactNode {
  const { id, name, type, hasSecret, previousSecretExpiresAt: overlapEnd } = client;
  const now = useNow();
  const signsWithSecret = [
    client.accessTokenAlgorithm ?? policy.accessTokenAlgorithm,
    client.idTokenAlgorithm ?? policy.idTokenAlgorithm,
  ].includes('HS256');
  return (
    <Section title="Secrets" description="A secret is shown once, when it is made.">
      {hasSecret ? (
        <ActionRow title="Client secret" description="If it is lost or has leaked, replace it.">
          <DialogButton label="Rotate secret">
            <RotateSecret client={client} />
          </DialogButton>
        </ActionRow>
      ) : (
        <Text c="dimmed">
          {type === 'PUBLIC'
            ? 'A public client has no secret. It proves itself with PKCE.'
            : 'This client has no secret. It signs an assertion with one of its keys.'}
        </Text>
      )}
      {overlapEnd && Date.parse(overlapEnd) > now && (
        <Notice tone="warning">
          The previous secret still works. It expires <RelativeTime time={overlapEnd} />.
        </Notice>
      )}
      {signsWithSecret && (
        <ActionRow title="Signing secret" description="The HS256 key that signs its tokens.">
          <ConfirmButton
            label="Rotate signing secret"
            title={`Rotate the signing secret of ${name}?`}
            consequences={[
              'The access tokens that the old secret signed are revoked.',
              'Whatever checks its tokens needs the new secret at once.',
            ]}
            mutation={RotateSigningSecret}
            variables={{ id }}
            done="Signing secret rotated"
            onDone={(data) => showClientSecrets(data.rotateClientSigningSecret)}
          />
        </ActionRow>
      )}
    </Section>
  );
}

function Keys({ client }: { client: Client }): ReactNode {
  const form = useClientForm(client, pick(client, 'jwksUri', 'jwks'));
  return (
    <FormCard
      title="Public keys"
      description="With keys, the client authenticates by private_key_jwt and has no secret. Give either a URL or the keys."
      form={form}
    >
      <TextField
        label="JWKS URL"
        placeholder="https://app.example.com/jwks.json"
        code
        {...emptyAsNull(form.field('jwksUri'))}
      />
      <JsonField label="JWK Set" placeholder='{ "keys": [] }' {...form.field('jwks')} />
      {client.hasSecret && form.hasChanges && (
        <Notice tone="warning">The client's secret stops working when you save.</Notice>
      )}
    </FormCard>
  );
}

export function CredentialsTab({ client, policy }: Props): ReactNode {
  const { issuer } = useTenant();
  return (
    <>
      <Section title="Connection" description="What an OAuth or OpenID Connect library asks for.">
        <CopyField label="Client ID" value={client.id} />
        <CopyField label="Issuer" value={issuer} />
        <CopyField label="Discovery URL" value={`${issuer}/.well-known/openid-configuration`} />
        <CopyField label="Token endpoint" value={`${issuer}/token`} />
      </Section>
      <Secrets client={client} policy={policy} />
      {client.type === 'CONFIDENTIAL' && <Keys client={client} />}
    </>
  );
}
