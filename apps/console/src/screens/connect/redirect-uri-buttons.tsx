import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import type { Client } from '../clients/client.ts';

const SetRedirectUris = graphql(`
  mutation SetRedirectUris($input: UpdateClientInput!) {
    updateClient(input: $input) {
      client {
        id
      }
    }
  }
`);

interface Props {
  client: Client;
  uri: string;
  label: string;
}

export function AddRedirectUri({ client, uri, label }: Props): ReactNode {
  return (
    <ConfirmButton
      label={label}
      look="plain"
      title={`Add a redirect URI to ${client.name}?`}
      consequences={[
        `Codes for this client can then be sent to ${uri}.`,
        "It is listed in the client's settings until you remove it.",
      ]}
      rereads
      mutation={SetRedirectUris}
      variables={{ input: { id: client.id, redirectUris: [...client.redirectUris, uri] } }}
      done="Redirect URI added"
    />
  );
}

export function RemoveRedirectUri({ client, uri, label }: Props): ReactNode {
  const redirectUris = client.redirectUris.filter((each) => each !== uri);
  return (
    <ConfirmButton
      label={label}
      look="plain"
      title={`Remove a redirect URI from ${client.name}?`}
      consequences={[`Codes can no longer be sent to ${uri}.`, 'No token is revoked.']}
      rereads
      mutation={SetRedirectUris}
      variables={{ input: { id: client.id, redirectUris } }}
      done="Redirect URI removed"
    />
  );
}
