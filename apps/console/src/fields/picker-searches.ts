import type { TypedDocumentNode } from 'urql';
import { graphql } from '../api/graphql.ts';
import type { Kind } from '../api/names.ts';

export interface Match {
  id: string;
  name: string | null;
  email?: string;
  username?: string | null;
}

type Search = TypedDocumentNode<
  { found: { nodes: Match[]; pageInfo: { hasNextPage: boolean } } },
  { search: string }
>;

export const SEARCHES: Record<Kind, Search> = {
  user: graphql(`
    query PickUser($search: String!) {
      found: users(search: $search, first: 20) {
        nodes {
          id
          name
          email
          username
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  `),
  client: graphql(`
    query PickClient($search: String!) {
      found: clients(search: $search, first: 20) {
        nodes {
          id
          name
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  `),
  group: graphql(`
    query PickGroup($search: String!) {
      found: groups(search: $search, first: 20) {
        nodes {
          id
          name
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  `),
  role: graphql(`
    query PickRole($search: String!) {
      found: roles(search: $search, first: 20) {
        nodes {
          id
          name
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  `),
  api: graphql(`
    query PickApi($search: String!) {
      found: apis(search: $search, first: 20) {
        nodes {
          id: resource
          name
        }
        pageInfo {
          hasNextPage
        }
      }
    }
  `),
};
