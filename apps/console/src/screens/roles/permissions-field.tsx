import { Input } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { CheckboxesField } from '../../fields/choice-fields.tsx';
import type { Field } from '../../fields/field.ts';
import { TagsField } from '../../fields/list-fields.tsx';
import { Picker } from '../../fields/pickers.tsx';
import { Loaded } from '../../page/states.tsx';
import { withScopes, type Permission } from './permissions.ts';

const ApiScopes = graphql(`
  query RoleApiScopes($resource: String!) {
    api(resource: $resource) {
      name
      scopes
    }
  }
`);

function ScopesOfApi({ resource, ...field }: Field<string[]> & { resource: string }): ReactNode {
  const query = useData(ApiScopes, { resource });
  // A role can hold a scope that its API has since dropped. It stays on offer once unticked.
  const [held] = useState(field.value);
  return (
    <Loaded query={query}>
      {({ api }) => {
        const defined = api?.scopes ?? [];
        const choices = [...new Set([...defined, ...held, ...field.value])].map((value) => ({
          value,
          label: value,
          description: defined.includes(value) ? undefined : 'The API does not have this scope.',
        }));
        const description = choices.length > 0 ? resource : 'This API has no scopes yet.';
        return (
          <CheckboxesField
            label={api?.name ?? resource}
            description={description}
            choices={choices}
            {...field}
          />
        );
      }}
    </Loaded>
  );
}

/** A list of scopes to tick for each API, and free text for those that hold for every API. */
export function PermissionsField({
  value,
  onChange,
  error,
  readOnly,
}: Field<Permission[]>): ReactNode {
  const [opened, setOpened] = useState<string[]>([]);
  const resources = [...new Set([...opened, ...value.flatMap(({ resource }) => resource ?? [])])];
  const fieldOf = (resource: string | null): Field<string[]> => ({
    value: value.filter((each) => each.resource === resource).map(({ scope }) => scope),
    onChange(scopes) {
      setOpened(resources);
      onChange(withScopes(value, { resource, scopes }));
    },
    readOnly,
  });
  return (
    <>
      {resources.map((resource) => (
        <ScopesOfApi key={resource} resource={resource} {...fieldOf(resource)} />
      ))}
      {!readOnly && (
        <Picker
          kind="api"
          label="Add an API"
          value={null}
          onChange={(resource) => resource && setOpened([...resources, resource])}
        />
      )}
      <TagsField
        label="Scopes for every API"
        description="These also count in tokens that are for no API."
        placeholder="Add a scope"
        {...fieldOf(null)}
      />
      {error && <Input.Error role="alert">{error}</Input.Error>}
    </>
  );
}
