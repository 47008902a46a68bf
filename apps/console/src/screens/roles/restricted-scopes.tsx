import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { Notice } from '../../display/notice.tsx';
import { TagsField } from '../../fields/list-fields.tsx';
import { FormCard } from '../../forms/form-card.tsx';
import { useForm } from '../../forms/use-form.ts';
import { Loaded } from '../../page/states.tsx';
import type { Permission } from './permissions.ts';

const Restricted = graphql(`
  query RestrictedScopes {
    tenant {
      restrictedScopes
    }
  }
`);

const Restrict = graphql(`
  mutation RestrictScopes($input: UpdateTenantInput!) {
    updateTenant(input: $input) {
      tenant {
        restrictedScopes
      }
    }
  }
`);

const NEVER_RESTRICTED = ['openid', 'offline_access'];

function Editor({ saved }: { saved: { restrictedScopes: string[] } }): ReactNode {
  const form = useForm({
    mutation: Restrict,
    saved,
    variables: (input) => ({ input }),
    done: 'Restricted scopes saved',
  });
  return (
    <FormCard
      title="Restricted scopes"
      description="A user's token gets these only through a role. Any user can have the others."
      form={form}
    >
      <TagsField
        label="Scopes"
        description="Tokens of users with no role for a scope lose it as soon as you save."
        placeholder="Add a scope"
        {...form.field('restrictedScopes')}
      />
    </FormCard>
  );
}

export function RestrictedScopes(): ReactNode {
  const query = useData(Restricted, {});
  return <Loaded query={query}>{({ tenant }) => <Editor saved={tenant} />}</Loaded>;
}

/** Warns of permissions that decide nothing, since every user can have their scopes. */
export function UnrestrictedHint({ permissions }: { permissions: Permission[] }): ReactNode {
  const restricted = useData(Restricted, {}).data?.tenant.restrictedScopes;
  if (!restricted) return null;
  const open = [...new Set(permissions.map(({ scope }) => scope))].filter(
    (scope) => !restricted.includes(scope) && !NEVER_RESTRICTED.includes(scope),
  );
  if (open.length === 0) return null;
  const names = new Intl.ListFormat('en').format(open);
  const [verb, them] = open.length === 1 ? ['is', 'it'] : ['are', 'them'];
  return (
    <Notice tone="warning">
      {names} {verb} not restricted, so any user can have {them} without this role.
      <Box mt={6}>
        <ConfirmButton
          small
          label="Restrict"
          look="plain"
          title={`Restrict ${names}?`}
          consequences={[
            `Users with no role for ${them} lose ${them} at once, for every API and in the tokens that they hold.`,
            'Tokens that clients get for themselves are not affected.',
          ]}
          rereads
          mutation={Restrict}
          variables={{ input: { restrictedScopes: [...restricted, ...open] } }}
          done="Scopes restricted"
        />
      </Box>
    </Notice>
  );
}
