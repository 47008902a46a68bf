import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { showSecrets } from '../../dialogs/secrets-dialog.tsx';

const Resend = graphql(`
  mutation ResendInvitation($id: ID!) {
    resendInvitation(input: { id: $id }) {
      invitation {
        id
      }
    }
  }
`);

const Renew = graphql(`
  mutation RenewInvitationLink($id: ID!) {
    renewInvitationLink(input: { id: $id }) {
      link
    }
  }
`);

const Revoke = graphql(`
  mutation RevokeInvitation($id: ID!) {
    revokeInvitation(input: { id: $id }) {
      invitation {
        id
      }
    }
  }
`);

interface Props {
  id: string;
  email: string;
  canMail: boolean;
}

/** For an invitation that is pending or has expired. */
export function InvitationActions({ id, email, canMail }: Props): ReactNode {
  return (
    <Group gap={6} justify="flex-end">
      {canMail && (
        <ConfirmButton
          small
          look="plain"
          label="Resend"
          title={`Mail the invitation to ${email}?`}
          consequences={['A link that was mailed earlier stops working.']}
          mutation={Resend}
          variables={{ id }}
          done="Invitation queued"
        />
      )}
      <ConfirmButton
        small
        look="plain"
        label="New link"
        title={`Make a new link for ${email}?`}
        consequences={['The link that was copied earlier stops working.', 'Nothing is mailed.']}
        mutation={Renew}
        variables={{ id }}
        done="Link replaced"
        onDone={({ renewInvitationLink: { link } }) =>
          showSecrets({
            title: `Pass this link on to ${email}`,
            secrets: { 'Invitation link': link },
          })
        }
      />
      <ConfirmButton
        small
        label="Revoke"
        title={`Revoke the invitation of ${email}?`}
        consequences={['All of its links stop working.', 'You can invite them again.']}
        mutation={Revoke}
        variables={{ id }}
        done="Invitation revoked"
      />
    </Group>
  );
}
