import { graphql, type ResultOf } from '../../api/graphql.ts';

export const GroupQuery = graphql(`
  query Group($id: ID!) {
    group(id: $id) {
      id
      name
      description
      roles {
        id
      }
    }
  }
`);

export interface GroupProps {
  group: NonNullable<ResultOf<typeof GroupQuery>['group']>;
}
