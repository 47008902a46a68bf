import { Box, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { ObjectLink } from '../../display/links.tsx';
import { Tags } from '../../display/status-badge.tsx';
import { Section } from '../../page/section.tsx';
import { Loaded } from '../../page/states.tsx';
import { scopesByApi } from '../roles/permissions.ts';

// A tenant has 1,000 roles at most, so one page holds them all.
const Permissions = graphql(`
  query UserPermissions($id: ID!) {
    user(id: $id) {
      roles(first: 1000) {
        nodes {
          role {
            permissions {
              scope
              resource
            }
          }
        }
      }
    }
  }
`);

export function EffectivePermissions({ userId }: { userId: string }): ReactNode {
  const query = useData(Permissions, { id: userId });
  return (
    <Section title="Effective permissions" description="The scopes that all of these roles give.">
      <Loaded query={query}>
        {({ user }) => {
          const apis = scopesByApi(
            user?.roles.nodes.flatMap(({ role }) => role?.permissions ?? []) ?? [],
          );
          if (apis.length === 0)
            return (
              <Text c="dimmed">None. The user can have only scopes that are not restricted.</Text>
            );
          return apis.map(({ resource, scopes }) => (
            <div key={resource}>
              <Box fw={500} mb={4}>
                {resource ? <ObjectLink kind="api" id={resource} /> : 'Every API'}
              </Box>
              <Tags values={scopes} max={scopes.length} />
            </div>
          ));
        }}
      </Loaded>
    </Section>
  );
}
