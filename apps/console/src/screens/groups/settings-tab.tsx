import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { pick } from '../../forms/changes.ts';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm } from '../../forms/use-form.ts';
import { ActionRow, Section } from '../../page/section.tsx';
import { GroupFields } from './group-fields.tsx';
import type { GroupProps } from './group.ts';

const Update = graphql(`
  mutation UpdateGroup($input: UpdateGroupInput!) {
    updateGroup(input: $input) {
      group {
        id
      }
    }
  }
`);

const Delete = graphql(`
  mutation DeleteGroup($id: ID!) {
    deleteGroup(input: { id: $id }) {
      id
    }
  }
`);

export function SettingsTab({ group }: GroupProps): ReactNode {
  const { id, name } = group;
  const form = useForm({
    mutation: Update,
    saved: { ...pick(group, 'name', 'description'), roleIds: group.roles.map((role) => role.id) },
    variables: (changed) => ({ input: { id, ...changed } }),
    done: 'Group saved',
  });
  return (
    <>
      <FormCard title="General" description="A change holds for every member at once." form={form}>
        <GroupFields form={form} />
      </FormCard>
      {!form.readOnly && (
        <Section title="Danger zone">
          <ActionRow
            title="Delete this group"
            description="It cannot be deleted while a client is limited to it."
          >
            <ConfirmButton
              label="Delete"
              title={`Delete ${name}?`}
              consequences={[
                'Its members lose the roles that only it gives them, and their tokens lose those restricted scopes.',
                'The users and the roles themselves stay.',
              ]}
              typeToConfirm={name}
              mutation={Delete}
              variables={{ id }}
              done="Group deleted"
              leaveTo="/groups"
            />
          </ActionRow>
        </Section>
      )}
    </>
  );
}
