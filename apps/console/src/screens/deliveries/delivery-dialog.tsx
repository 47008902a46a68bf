import type { ReactNode } from 'react';
import { useData } from '../../api/use-data.ts';
import { Dialog } from '../../dialogs/dialog.tsx';
import { CodeBlock } from '../../display/code-block.tsx';
import { CopyText } from '../../display/copy.tsx';
import { Facts } from '../../display/facts.tsx';
import { Notice } from '../../display/notice.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { Table } from '../../lists/table.tsx';
import { Loaded } from '../../page/states.tsx';
import { DeliveryQuery, DeliveryStatus, responseOf } from './delivery.tsx';

export function DeliveryDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const query = useData(DeliveryQuery, { id }, { everyMs: 3000 });
  return (
    <Dialog title="Delivery" size="xl" onClose={onClose}>
      <Loaded query={query}>
        {({ delivery }) =>
          delivery ? (
            <>
              <Facts
                of={{
                  Status: <DeliveryStatus delivery={delivery} />,
                  Event: delivery.eventType,
                  'Event ID': <CopyText label="the event's ID" value={delivery.eventId} />,
                  Queued: <RelativeTime time={delivery.createdAt} />,
                  'Next attempt': delivery.nextAttemptAt && (
                    <RelativeTime time={delivery.nextAttemptAt} />
                  ),
                }}
              />
              {delivery.attempts.length > 0 && (
                <Table
                  label="Attempts"
                  rows={delivery.attempts}
                  keyOf={({ time }) => time}
                  columns={[
                    {
                      title: 'Attempt',
                      width: 160,
                      cell: ({ time }) => <RelativeTime time={time} />,
                    },
                    { title: 'Response', cell: responseOf },
                    {
                      title: 'Took',
                      width: 110,
                      align: 'right',
                      cell: ({ durationMs }) => `${durationMs} ms`,
                    },
                  ]}
                />
              )}
              {delivery.cloudEvent ? (
                <CodeBlock title="The event" code={JSON.stringify(delivery.cloudEvent, null, 2)} />
              ) : (
                <Notice tone="neutral">The event is not in the audit trail.</Notice>
              )}
            </>
          ) : (
            <Notice tone="neutral">This delivery has left the log, which keeps seven days.</Notice>
          )
        }
      </Loaded>
    </Dialog>
  );
}
