import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { ActionRow, Section } from '../../page/section.tsx';
import { useViewer } from '../../session/viewer.ts';
import { titleOf, type UserProps } from './user.ts';

const RevokeTokens = graphql(`
  mutation RevokeUserTokens($id: ID!) {
    revokeUserTokens(input: { id: $id }) {
      user {
        id
      }
    }
  }
`);

const Disable = graphql(`
  mutation DisableUser($id: ID!) {
    disableUser(input: { id: $id }) {
      user {
        disabled
      }
    }
  }
`);

const Enable = graphql(`
  mutation EnableUser($id: ID!) {
    enableUser(input: { id: $id }) {
      user {
        disabled
      }
    }
  }
`);

const Erase = graphql(`
  mutation EraseUser($id: ID!) {
    eraseUser(input: { id: $id }) {
      id
    }
  }
`);

const REVOKED = [
  'All of their access tokens, refresh tokens and grants are revoked, and every browser is signed out.',
  'An API that checks JWTs by itself accepts them until they expire.',
];

export function DangerZone({ user }: UserProps): ReactNode {
  if (!useViewer().canChange) return null;
  const { id } = user;
  const name = titleOf(user);
  const revoked = [
    ...REVOKED,
    user.adminRole !== null && 'They are signed out of the console too.',
  ];
  return (
    <Section title="Danger zone" description="A revoked token never works again.">
      <ActionRow title="Revoke all tokens" description="The user has to sign in again everywhere.">
        <ConfirmButton
          label="Revoke tokens"
          title={`Revoke all tokens of ${name}?`}
          consequences={[...revoked, 'Their password and consents stay.']}
          mutation={RevokeTokens}
          variables={{ id }}
          done="Tokens revoked"
        />
      </ActionRow>
      {user.disabled ? (
        <ActionRow title="Enable this user" description="They are disabled, and cannot sign in.">
          <ConfirmButton
            label="Enable"
            look="plain"
            title={`Enable ${name}?`}
            consequences={['They can sign in at once.', 'Their old tokens stay revoked.']}
            mutation={Enable}
            variables={{ id }}
            done="User enabled"
          />
        </ActionRow>
      ) : (
        <ActionRow
          title="Disable this user"
          description="Revokes their tokens, and refuses them until you enable them."
        >
          <ConfirmButton
            label="Disable"
            title={`Disable ${name}?`}
            consequences={[...revoked, 'They cannot sign in until you enable them.']}
            mutation={Disable}
            variables={{ id }}
            done="User disabled"
          />
        </ActionRow>
      )}
      <ActionRow
        title="Erase this user"
        description="Their events stay in the audit trail, under an id alone."
      >
        <ConfirmButton
          label="Erase"
          title={`Erase ${name}?`}
          consequences={[
            ...revoked,
            'Their profile, password, second factors, consents, groups and roles are gone for good.',
          ]}
          typeToConfirm={user.email || user.username || id}
          mutation={Erase}
          variables={{ id }}
          done="User erased"
          leaveTo="/users"
        />
      </ActionRow>
    </Section>
  );
}
