import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm, type Form } from '../../forms/use-form.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { PermissionsField } from './permissions-field.tsx';
import { UnrestrictedHint } from './restricted-scopes.tsx';
import { RoleFields } from './role-fields.tsx';
import type { RoleProps } from './role.ts';

const Update = graphql(`
  mutation UpdateRole($input: UpdateRoleInput!) {
    updateRole(input: $input) {
      role {
        id
      }
    }
  }
`);

const Delete = graphql(`
  mutation DeleteRole($id: ID!) {
    deleteRole(input: { id: $id }) {
      id
    }
  }
`);

function useRoleForm<Values extends Partial<RoleProps['role']>>(
  id: string,
  saved: Values,
): Form<Values> {
  return useForm({
    mutation: Update,
    saved,
    variables: (changed) => ({ input: { id, ...changed } }),
    done: 'Role saved',
  });
}

export function SettingsTab({ role }: RoleProps): ReactNode {
  const { id, name } = role;
  const general = useRoleForm(id, pick(role, 'name', 'description'));
  const access = useRoleForm(id, pick(role, 'permissions'));
  return (
    <>
      <UnrestrictedHint permissions={role.permissions} />
      <FormCard
        title="Permissions"
        description="The scopes that this role gives, for one API or for all."
        form={access}
      >
        <PermissionsField {...access.field('permissions')} />
      </FormCard>
      <FormCard title="General" form={general}>
        <RoleFields form={general} />
      </FormCard>
      {!general.readOnly && (
        <Section title="Danger zone">
          <ActionRow title="Delete this role" description="Every user and group loses it.">
            <ConfirmButton
              label="Delete"
              title={`Delete ${name}?`}
              consequences={[
                'Every user and group loses it.',
                'Their tokens lose the restricted scopes that only this role gives them.',
              ]}
              typeToConfirm={name}
              mutation={Delete}
              variables={{ id }}
              done="Role deleted"
              leaveTo="/roles"
            />
          </ActionRow>
        </Section>
      )}
    </>
  );
}
