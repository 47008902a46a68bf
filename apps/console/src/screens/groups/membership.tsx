import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';

export const AddMembers = graphql(`
  mutation AddGroupMembers($input: GroupMembersInput!) {
    addGroupMembers(input: $input) {
      group {
        id
      }
    }
  }
`);

const Remove = graphql(`
  mutation RemoveGroupMembers($input: GroupMembersInput!) {
    removeGroupMembers(input: $input) {
      group {
        id
      }
    }
  }
`);

type Props = Record<'user' | 'group', { id: string; name: string }>;

export function RemoveMember({ user, group }: Props): ReactNode {
  return (
    <ConfirmButton
      small
      label="Remove"
      aria-label={`Remove ${user.name} from ${group.name}`}
      title={`Remove ${user.name} from ${group.name}?`}
      consequences={[
        'They lose the roles that only this group gives them, and their tokens lose those restricted scopes.',
        'They cannot use a client that they could use only through this group.',
      ]}
      mutation={Remove}
      variables={{ input: { id: group.id, userIds: [user.id] } }}
      done="Member removed"
    />
  );
}
