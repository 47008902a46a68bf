import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { ActionRow, Section } from '../../page/section.tsx';
import { useTenant, useViewer } from '../../session/viewer.ts';

const Rotate = graphql(`
  mutation RotateTenantSecret {
    rotateTenantSecret {
      tenant {
        id
      }
    }
  }
`);

const Revoke = graphql(`
  mutation RevokeTenantTokens {
    revokeTenantTokens {
      tenant {
        id
      }
    }
  }
`);

export function DangerZone(): ReactNode {
  const { slug } = useTenant();
  if (!useViewer().canChange) return null;
  return (
    <Section title="Danger zone">
      <ActionRow
        title="Rotate the internal secret"
        description="Do it if the database and the master key may have leaked."
      >
        <ConfirmButton
          label="Rotate"
          title="Rotate the internal secret?"
          consequences={[
            'Users who have a sign-in page open must start it again.',
            'Tokens and sessions stay, and so do signing keys, client secrets and API keys.',
            'During an upgrade, wait until every replica has been upgraded.',
          ]}
          mutation={Rotate}
          variables={{}}
          done="Secret rotated"
        />
      </ActionRow>
      <ActionRow
        title="Revoke all tokens"
        description="Signs everyone out of everything, this console included."
      >
        <ConfirmButton
          label="Revoke all"
          title="Revoke every token and session?"
          consequences={[
            'Every access token and refresh token of every client is revoked, and every user is signed out.',
            'Every console session of this tenant ends, yours too.',
            'An API that checks JWTs by itself accepts them until they expire.',
            'Passwords, client secrets and API keys keep working.',
          ]}
          typeToConfirm={slug}
          mutation={Revoke}
          variables={{}}
          done="All tokens revoked"
        />
      </ActionRow>
    </Section>
  );
}
