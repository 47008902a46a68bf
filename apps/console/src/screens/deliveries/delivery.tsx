import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { StatusBadge } from '../../display/status-badge.tsx';

export const DeliveryFields = graphql(`
  fragment DeliveryFields on Delivery {
    id
    eventId
    eventType
    status
    createdAt
    nextAttemptAt
    attempts {
      time
      durationMs
      httpStatus
      error
    }
  }
`);

export const DeliveryQuery = graphql(
  `
    query Delivery($id: ID!) {
      delivery(id: $id) {
        ...DeliveryFields
        cloudEvent
      }
    }
  `,
  [DeliveryFields],
);

export type Delivery = ResultOf<typeof DeliveryFields>;

/** The HTTP status, or why none came. */
export function responseOf({ httpStatus, error }: Delivery['attempts'][number]): string {
  return httpStatus === null ? (error ?? 'No response') : `HTTP ${httpStatus}`;
}

export function DeliveryStatus({ delivery }: { delivery: Delivery }): ReactNode {
  if (delivery.status === 'DELIVERED') return <StatusBadge tone="success">Delivered</StatusBadge>;
  if (delivery.status === 'FAILED') return <StatusBadge tone="danger">Failed</StatusBadge>;
  return (
    <StatusBadge tone={delivery.attempts.length > 0 ? 'warning' : 'info'}>Pending</StatusBadge>
  );
}
