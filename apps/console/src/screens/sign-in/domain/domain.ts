import { graphql, type ResultOf } from '../../../api/graphql.ts';

export const DomainsQuery = graphql(`
  query Domains {
    domains(first: 10) {
      nodes {
        name
        url
        recordName
        recordValue
        verified
        verifiedAt
        isIssuer
        grantCount
        lastCheck {
          time
          seenValues
          message
        }
      }
    }
  }
`);

export type Domain = ResultOf<typeof DomainsQuery>['domains']['nodes'][number];
