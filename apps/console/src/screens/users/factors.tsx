import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { counted } from '../../display/durations.ts';
import { RelativeTime } from '../../display/relative-time.tsx';
import { ActionRow, Section } from '../../page/section.tsx';
import { titleOf, type User, type UserProps } from './user.ts';

const Remove = graphql(`
  mutation RemoveUserFactor($input: RemoveUserFactorInput!) {
    removeUserFactor(input: $input) {
      user {
        id
      }
    }
  }
`);

const Reset = graphql(`
  mutation ResetUserFactors($id: ID!) {
    resetUserFactors(input: { id: $id }) {
      user {
        id
      }
    }
  }
`);

function Factor({ user, factor }: UserProps & { factor: User['factors'][number] }): ReactNode {
  const { id, kind, host, backedUp, createdAt, lastUsedAt } = factor;
  const name = kind === 'TOTP' ? 'Authenticator app' : (factor.name ?? 'Passkey');
  return (
    <ActionRow
      title={name}
      description={
        <>
          {host && `${backedUp ? 'A synced passkey' : 'A passkey'} for ${host}. `}
          Added <RelativeTime time={createdAt} />, and{' '}
          {lastUsedAt ? (
            <>
              last used <RelativeTime time={lastUsedAt} />
            </>
          ) : (
            'not used since'
          )}
          .
        </>
      }
    >
      <ConfirmButton
        label="Remove"
        aria-label={`Remove ${name}`}
        title={`Remove ${name}?`}
        consequences={[
          'The user cannot sign in with it again.',
          user.factors.length === 1 && 'It is their last factor, so their recovery codes go too.',
          'Their sessions and tokens stay.',
        ]}
        mutation={Remove}
        variables={{ input: { id: user.id, factorId: id } }}
        done="Factor removed"
      />
    </ActionRow>
  );
}

export function Factors({ user }: UserProps): ReactNode {
  return (
    <Section title="Second factors" description="Users add these on their account page.">
      {user.factors.map((factor) => (
        <Factor key={factor.id} user={user} factor={factor} />
      ))}
      {user.factors.length === 0 ? (
        <Text c="dimmed">The user has no authenticator app and no passkey.</Text>
      ) : (
        <ActionRow
          title="Lost access"
          description={`The user has ${counted(user.recoveryCodesLeft, 'recovery code')} left. A reset lets them start again.`}
        >
          <ConfirmButton
            label="Reset factors"
            title={`Reset the factors of ${titleOf(user)}?`}
            consequences={[
              'All of their factors and recovery codes are removed.',
              'Their tokens, sessions and remembered browsers are revoked.',
              'Their password alone then lets someone in, so make sure who is asking.',
            ]}
            mutation={Reset}
            variables={{ id: user.id }}
            done="Factors reset"
          />
        </ActionRow>
      )}
    </Section>
  );
}
