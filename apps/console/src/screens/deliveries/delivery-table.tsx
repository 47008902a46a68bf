import { Anchor, Text } from '@mantine/core';
import { Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { ConfirmButton } from '../../dialogs/confirm-button.tsx';
import { counted } from '../../display/durations.ts';
import { RelativeTime } from '../../display/relative-time.tsx';
import { FilterSelect } from '../../lists/filters.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import { NameCell } from '../../lists/table.tsx';
import { usePages } from '../../lists/use-pages.ts';
import { useUrlState } from '../../navigation/url-state.ts';
import { DeliveryDialog } from './delivery-dialog.tsx';
import { DeliveryFields, DeliveryStatus, responseOf } from './delivery.tsx';

const QUERIES = {
  webhook: graphql(
    `
      query WebhookDeliveries($id: ID!, $status: DeliveryStatus, $after: String) {
        deliveries: webhookDeliveries(webhookId: $id, status: $status, first: 25, after: $after) {
          nodes {
            ...DeliveryFields
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    `,
    [DeliveryFields],
  ),
  logout: graphql(
    `
      query LogoutDeliveries($id: ID!, $status: DeliveryStatus, $after: String) {
        deliveries: logoutDeliveries(clientId: $id, status: $status, first: 25, after: $after) {
          nodes {
            ...DeliveryFields
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    `,
    [DeliveryFields],
  ),
};

const Redeliver = graphql(`
  mutation Redeliver($id: ID!) {
    redeliver(input: { id: $id }) {
      delivery {
        id
      }
    }
  }
`);

const STATUSES = ['PENDING', 'DELIVERED', 'FAILED'] as const;
const FILTERS = { '': 'Any status', PENDING: 'Pending', DELIVERED: 'Delivered', FAILED: 'Failed' };
const WHEN_SENT = {
  webhook: 'One appears here for each event of the types that this webhook receives.',
  logout: 'One is sent when a session through which this client signed a user in is ended.',
};

/** What was sent to a webhook, or to a client's back-channel logout URI. */
export function DeliveryTable({ kind, id }: { kind: keyof typeof QUERIES; id: string }): ReactNode {
  const [filter, setFilter] = useUrlState('status');
  const [opened, setOpened] = useState<string>();
  const status = STATUSES.find((each) => each === filter) ?? null;
  const pages = usePages(QUERIES[kind], { id, status }, (data) => data.deliveries, {
    everyMs: 3000,
  });
  return (
    <>
      <PagedTable
        label="Deliveries"
        pages={pages}
        keyOf={(delivery) => delivery.id}
        onOpen={(delivery) => setOpened(delivery.id)}
        filtered={status !== null}
        toolbar={
          <FilterSelect
            label="Status"
            value={status ?? ''}
            onChange={setFilter}
            options={FILTERS}
          />
        }
        columns={[
          {
            title: 'Event',
            cell: (delivery) => (
              <Anchor
                component="button"
                type="button"
                ta="left"
                onClick={() => setOpened(delivery.id)}
              >
                {delivery.eventType}
              </Anchor>
            ),
          },
          {
            title: 'Status',
            width: 110,
            cell: (delivery) => <DeliveryStatus delivery={delivery} />,
          },
          {
            title: 'Response',
            width: '22%',
            cell: ({ attempts }) =>
              attempts[0] ? (
                <NameCell
                  name={responseOf(attempts[0])}
                  detail={counted(attempts.length, 'attempt')}
                />
              ) : (
                <Text c="dimmed">Not sent yet</Text>
              ),
          },
          {
            title: 'Queued',
            width: 140,
            optional: true,
            cell: ({ createdAt }) => <RelativeTime time={createdAt} />,
          },
          {
            title: 'Actions',
            untitled: true,
            width: 120,
            align: 'right',
            cell: (delivery) => (
              <ConfirmButton
                label="Redeliver"
                look="plain"
                small
                title={`Send ${delivery.eventType} again?`}
                consequences={[
                  'It is sent now, with a new round of retries.',
                  delivery.status === 'DELIVERED' && 'The endpoint has already accepted it once.',
                ]}
                mutation={Redeliver}
                variables={{ id: delivery.id }}
                done="Delivery queued"
              />
            ),
          },
        ]}
        empty={{
          icon: Send,
          title: 'No deliveries in the last seven days',
          description: WHEN_SENT[kind],
        }}
      />
      {opened && <DeliveryDialog id={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
