import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';

export const AssignRoles = graphql(`
  mutation AssignUserRoles($input: UserRolesInput!) {
    assignUserRoles(input: $input) {
      user {
        id
      }
    }
  }
`);

const Unassign = graphql(`
  mutation UnassignUserRoles($input: UserRolesInput!) {
    unassignUserRoles(input: $input) {
      user {
        id
      }
    }
  }
`);

type Props = Record<'user' | 'role', { id: string; name: string }>;

export function UnassignRole({ user, role }: Props): ReactNode {
  return (
    <ConfirmButton
      small
      label="Unassign"
      aria-label={`Unassign ${role.name} from ${user.name}`}
      title={`Take ${role.name} from ${user.name}?`}
      consequences={[
        'Their tokens lose the restricted scopes that only this role gives them.',
        'They keep the role if one of their groups has it.',
      ]}
      mutation={Unassign}
      variables={{ input: { id: user.id, roleIds: [role.id] } }}
      done="Role unassigned"
    />
  );
}
