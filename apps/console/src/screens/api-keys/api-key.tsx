import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { useNow } from '../../display/relative-time.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { useViewer } from '../../session/viewer.ts';

export const ApiKeyFields = graphql(`
  fragment ApiKeyFields on ApiKey {
    id
    name
    role
    createdAt
    expiresAt
    revokedAt
  }
`);

const Revoke = graphql(`
  mutation RevokeApiKey($id: ID!) {
    revokeApiKey(input: { id: $id }) {
      apiKey {
        id
      }
    }
  }
`);

interface Props {
  apiKey: ResultOf<typeof ApiKeyFields>;
}

function useIsInUse(id: string): boolean {
  const viewer = useViewer();
  return viewer.kind === 'API_KEY' && viewer.id === id;
}

export function KeyStatus({ apiKey: { id, revokedAt, expiresAt } }: Props): ReactNode {
  const now = useNow();
  const inUse = useIsInUse(id);
  if (revokedAt) return <StatusBadge tone="danger">Revoked</StatusBadge>;
  if (expiresAt && Date.parse(expiresAt) <= now)
    return <StatusBadge tone="neutral">Expired</StatusBadge>;
  return (
    <StatusBadge tone={inUse ? 'info' : 'success'}>{inUse ? 'This session' : 'Active'}</StatusBadge>
  );
}

export function RevokeKey({
  apiKey: { id, name, revokedAt },
  small,
}: Props & { small?: boolean }): ReactNode {
  const inUse = useIsInUse(id);
  if (revokedAt) return null;
  return (
    <ConfirmButton
      label="Revoke"
      aria-label={`Revoke the key ${name}`}
      small={small}
      title={`Revoke ${name}?`}
      consequences={[
        'Every request with this key is refused from now on. This cannot be undone.',
        'The console sessions that were opened with it end.',
        inUse &&
          'This session is one of them, so you will be signed out. Without another admin key or a named admin, only the operator can let you back in.',
      ]}
      {...(inUse && { typeToConfirm: name })}
      mutation={Revoke}
      variables={{ id }}
      done="API key revoked"
    />
  );
}
