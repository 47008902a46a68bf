import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { StatusBadge } from '../../display/status-badge.tsx';

export const WebhookFields = graphql(`
  fragment WebhookFields on Webhook {
    id
    url
    description
    types
    mediaType
    enabled
    failing
    pendingDeliveries
  }
`);

export type Webhook = ResultOf<typeof WebhookFields>;

export function Health({ webhook }: { webhook: Webhook }): ReactNode {
  if (!webhook.enabled) return <StatusBadge tone="neutral">Disabled</StatusBadge>;
  if (webhook.failing) return <StatusBadge tone="danger">Failing</StatusBadge>;
  return <StatusBadge tone="success">Healthy</StatusBadge>;
}
