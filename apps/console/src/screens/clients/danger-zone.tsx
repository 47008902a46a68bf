import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { ActionRow, Section } from '../../page/section.tsx';
import { useViewer } from '../../session/viewer.ts';
import type { Client } from './client.ts';

const RevokeTokens = graphql(`
  mutation RevokeClientTokens($id: ID!) {
    revokeClientTokens(input: { id: $id }) {
      client {
        id
      }
    }
  }
`);

const Disable = graphql(`
  mutation DisableClient($id: ID!) {
    disableClient(input: { id: $id }) {
      client {
        disabled
      }
    }
  }
`);

const Enable = graphql(`
  mutation EnableClient($id: ID!) {
    enableClient(input: { id: $id }) {
      client {
        disabled
      }
    }
  }
`);

const Delete = graphql(`
  mutation DeleteClient($id: ID!) {
    deleteClient(input: { id: $id }) {
      id
    }
  }
`);

const REVOKED = [
  'All of its access tokens, refresh tokens and grants are revoked, with any sign-in that is under way.',
  'An API that checks JWTs by itself accepts them until they expire.',
];

export function DangerZone({ client: { id, name, disabled } }: { client: Client }): ReactNode {
  if (!useViewer().canChange) return null;
  return (
    <Section title="Danger zone" description="A revoked token never works again.">
      <ActionRow title="Revoke all tokens" description="The client can get new ones at once.">
        <ConfirmButton
          label="Revoke tokens"
          title={`Revoke all tokens of ${name}?`}
          consequences={[...REVOKED, 'Its secret keeps working, so it can get new tokens.']}
          mutation={RevokeTokens}
          variables={{ id }}
          done="Tokens revoked"
        />
      </ActionRow>
      {disabled ? (
        <ActionRow title="Enable this client" description="It is disabled, and gets no tokens.">
          <ConfirmButton
            label="Enable"
            look="plain"
            title={`Enable ${name}?`}
            consequences={['It can get new tokens at once.', 'Its old tokens stay revoked.']}
            mutation={Enable}
            variables={{ id }}
            done="Client enabled"
          />
        </ActionRow>
      ) : (
        <ActionRow
          title="Disable this client"
          description="Revokes its tokens, and refuses it until you enable it."
        >
          <ConfirmButton
            label="Disable"
            title={`Disable ${name}?`}
            consequences={[...REVOKED, 'It gets no tokens until you enable it. Its settings stay.']}
            mutation={Disable}
            variables={{ id }}
            done="Client disabled"
          />
        </ActionRow>
      )}
      <ActionRow
        title="Delete this client"
        description="Revokes its tokens. Its events stay in the audit trail."
      >
        <ConfirmButton
          label="Delete"
          title={`Delete ${name}?`}
          consequences={[...REVOKED, 'Its settings and its secret are gone for good.']}
          typeToConfirm={name}
          mutation={Delete}
          variables={{ id }}
          done="Client deleted"
          leaveTo="/clients"
        />
      </ActionRow>
    </Section>
  );
}
