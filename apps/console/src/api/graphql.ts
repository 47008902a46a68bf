import { initGraphQLTada } from 'gql.tada';
import type { introspection } from './introspection.d.ts';

/** Parses an operation or a fragment, and types it from the schema. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; JSON: unknown };
}>();

/** An enum or an input of the schema, as in `SchemaType<'GrantType'>`. */
export type SchemaType<Name extends Parameters<typeof graphql.scalar>[0]> = ReturnType<
  typeof graphql.scalar<Name>
>;

export type { ResultOf } from 'gql.tada';
