import { graphql, type ResultOf } from '../../api/graphql.ts';

export const RoleQuery = graphql(`
  query Role($id: ID!) {
    role(id: $id) {
      id
      name
      description
      permissions {
        scope
        resource
      }
    }
  }
`);

export interface RoleProps {
  role: NonNullable<ResultOf<typeof RoleQuery>['role']>;
}
