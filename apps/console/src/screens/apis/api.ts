import { graphql, type ResultOf } from '../../api/graphql.ts';

export const ApiQuery = graphql(`
  query Api($resource: String!) {
    api(resource: $resource) {
      resource
      name
      scopes
      accessTokenFormat
      accessTokenSeconds
    }
    tenant {
      tokens {
        accessTokenSeconds
      }
    }
  }
`);

export type Api = NonNullable<ResultOf<typeof ApiQuery>['api']>;
