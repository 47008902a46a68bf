import { ActionIcon, Button, Group, Text } from '@mantine/core';
import { ChevronRight, Pause, Play, ScrollText } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { sentence } from '../../api/failure.ts';
import type { SchemaType } from '../../api/graphql.ts';
import type { Stream } from '../../api/use-subscription.ts';
import { Notice } from '../../display/notice.tsx';
import { RelativeTime } from '../../display/relative-time.tsx';
import { StatusBadge } from '../../display/status-badge.tsx';
import { PagedTable } from '../../lists/paged-table.tsx';
import classes from './audit.module.css';
import { dataOf } from './event-data.ts';
import { EventDetails } from './event-details.tsx';
import { Actor, EventIcon, Sentence } from './event-parts.tsx';
import type { AuditEvent } from './event.ts';
import { useEvents } from './use-events.ts';

function StreamStatus({ state, failure }: Stream): ReactNode {
  if (state === 'live') return <StatusBadge tone="success">Live</StatusBadge>;
  if (state === 'paused') return <StatusBadge tone="neutral">Paused</StatusBadge>;
  if (!failure) return <StatusBadge tone="neutral">Connecting</StatusBadge>;
  return (
    <>
      <StatusBadge tone="warning">{state === 'failed' ? 'Stopped' : 'Reconnecting'}</StatusBadge>
      {failure.code !== 'NETWORK' && (
        <Text size="xs" c="dimmed">
          {sentence(failure.message)}
        </Text>
      )}
    </>
  );
}

interface Props {
  filter: SchemaType<'AuditFilter'>;
  /** The controls of the filter, in a row of their own. */
  filters?: ReactNode;
  filtered?: boolean;
  /** A button or a link beside the one that pauses. */
  action?: ReactNode;
}

export function EventTable({ filter, filters, filtered = false, action }: Props): ReactNode {
  const [paused, setPaused] = useState(false);
  const [opened, setOpened] = useState<AuditEvent>();
  const { pages, stream, behind } = useEvents(filter, paused);
  return (
    <>
      {behind && (
        <Notice tone="warning">
          The audit index is behind, so the latest events are missing. They appear once it has
          caught up.
        </Notice>
      )}
      {pages.failure?.code === 'UNAVAILABLE' && (filter.actorType ?? filter.address) && (
        <Notice tone="info">
          A search by actor or IP address reads every event of its period, and may take too long.
          Choose a shorter period, a kind of event or a user.
        </Notice>
      )}
      <PagedTable
        label="Events"
        pages={pages}
        filtered={filtered}
        keyOf={({ id }) => id}
        onOpen={setOpened}
        toolbar={
          <>
            {filters}
            <Group w="100%" gap="xs">
              <Group role="status" aria-label="Live tail" gap="xs" flex={1}>
                {pages.previous ? (
                  <Text c="dimmed">New events arrive on the first page.</Text>
                ) : (
                  <StreamStatus {...stream} />
                )}
              </Group>
              {action}
              <Button
                variant="default"
                size="xs"
                leftSection={paused ? <Play size={14} /> : <Pause size={14} />}
                disabled={pages.previous !== undefined}
                onClick={() => setPaused(!paused)}
              >
                {paused ? 'Resume' : 'Pause'}
              </Button>
            </Group>
          </>
        }
        columns={[
          {
            title: 'Event',
            cell: (event) => (
              <div className={classes.event}>
                <EventIcon event={event} />
                <div>
                  <Sentence event={event} />
                  <div className={classes.type}>{event.type}</div>
                </div>
              </div>
            ),
          },
          {
            title: 'By',
            width: '22%',
            cell: (event) => (
              <div className={classes.actor}>
                <Actor {...event.actor} />
                <div className={classes.type}>{dataOf(event).text('address')}</div>
              </div>
            ),
          },
          { title: 'When', width: 140, cell: ({ time }) => <RelativeTime time={time} /> },
          {
            title: 'Details',
            untitled: true,
            width: 56,
            cell: (event) => (
              <ActionIcon
                variant="subtle"
                color="gray"
                display="flex"
                aria-label="Details"
                onClick={() => setOpened(event)}
              >
                <ChevronRight size={16} />
              </ActionIcon>
            ),
          },
        ]}
        empty={{
          icon: ScrollText,
          title: 'No events',
          description: 'They appear here as they happen, and stay for the retention period.',
        }}
      />
      {opened && (
        <EventDetails event={opened} onOpen={setOpened} onClose={() => setOpened(undefined)} />
      )}
    </>
  );
}
