import type { ReactNode } from 'react';
import { graphql } from '../../../api/graphql.ts';
import { ConfirmButton } from '../../../dialogs/confirm-button.tsx';

const OFFLINE = 'An API that checks JWTs by itself accepts them until they expire.';

const RevokeGrant = graphql(`
  mutation RevokeGrant($id: ID!) {
    revokeGrant(input: { id: $id }) {
      grant {
        active
      }
    }
  }
`);

const RevokeAccessToken = graphql(`
  mutation RevokeAccessToken($token: String!) {
    revokeAccessToken(input: { token: $token }) {
      tokenId
    }
  }
`);

export function RevokeGrantButton({ id, small }: { id: string; small?: boolean }): ReactNode {
  return (
    <ConfirmButton
      small={small}
      label={small ? 'Revoke' : 'Revoke grant'}
      title="Revoke this grant?"
      consequences={[
        'Its refresh token and all of its access tokens are revoked, with those exchanged from them.',
        "The user's consent and other grants stay, so they can sign in again.",
        OFFLINE,
      ]}
      mutation={RevokeGrant}
      variables={{ id }}
      done="Grant revoked"
    />
  );
}

export function RevokeTokenButton(props: { token: string; hasGrant: boolean }): ReactNode {
  return (
    <ConfirmButton
      label="Revoke token"
      title="Revoke this access token?"
      consequences={[
        'This token is revoked, with any that were exchanged from it.',
        props.hasGrant
          ? 'Its grant and refresh token stay, so the client can get another.'
          : "The client's credentials and other tokens stay, so it can get another.",
        OFFLINE,
      ]}
      mutation={RevokeAccessToken}
      variables={{ token: props.token }}
      done="Token revoked"
    />
  );
}
