import { graphql, type ResultOf } from '../../api/graphql.ts';
import { nameOf } from '../../api/names.ts';

export const UserQuery = graphql(`
  query User($id: ID!) {
    user(id: $id) {
      id
      storedId
      name
      email
      emailVerified
      username
      claims
      disabled
      hasPassword
      adminRole
      createdAt
      lastSignInAt
      throttledUntil
      codesThrottledUntil
      recoveryCodesLeft
      factors {
        id
        kind
        name
        host
        backedUp
        createdAt
        lastUsedAt
      }
    }
  }
`);

export type User = NonNullable<ResultOf<typeof UserQuery>['user']>;

export interface UserProps {
  user: User;
}

export const titleOf = (user: User): string => nameOf(user) ?? user.id;
