import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { StatusBadge } from '../../display/status-badge.tsx';

export const TenantQuery = graphql(`
  query TenantById($id: ID!) {
    tenantById(id: $id) {
      id
      slug
      name
      issuer
      suspended
      userCount
      createdAt
      ownQuotas {
        maxClients
        maxUsers
        maxApis
        maxApiKeys
        oauthRequestsPerSecond
        apiRequestsPerSecond
      }
      defaultQuotas {
        maxClients
        maxUsers
        maxApis
        maxApiKeys
        oauthRequestsPerSecond
        apiRequestsPerSecond
      }
    }
  }
`);

export type Tenant = NonNullable<ResultOf<typeof TenantQuery>['tenantById']>;

export function TenantStatus({ suspended }: Pick<Tenant, 'suspended'>): ReactNode {
  return suspended ? (
    <StatusBadge tone="danger">Suspended</StatusBadge>
  ) : (
    <StatusBadge tone="success">Active</StatusBadge>
  );
}
