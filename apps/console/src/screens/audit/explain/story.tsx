import { Anchor, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { Notice } from '../../../display/notice.tsx';
import { Section } from '../../../page/section.tsx';
import { EventDetails } from '../event-details.tsx';
import type { AuditEvent } from '../event.ts';
import { Timeline, type Mark } from '../timeline.tsx';
import { auditPath } from '../url-filter.ts';

interface Props {
  of: {
    priorEvents: readonly AuditEvent[];
    events: readonly AuditEvent[];
    endedBy: AuditEvent | null;
    truncated: boolean;
  };
  grantId: string | null;
  marks?: Mark[];
}

export function Story({ of, grantId, marks = [] }: Props): ReactNode {
  const [opened, setOpened] = useState<AuditEvent>();
  const events = [...of.priorEvents, ...of.events].sort(
    (one, other) => Date.parse(one.time) - Date.parse(other.time),
  );
  return (
    <Section title="Story" wide>
      {events.length === 0 ? (
        <Text c="dimmed">
          The audit index has none of its events. They are too new, or past the retention period.
        </Text>
      ) : (
        <Timeline
          events={events}
          marks={[...marks, { id: of.endedBy?.id, tone: 'danger', label: 'Stopped working' }]}
          onOpen={setOpened}
        />
      )}
      {of.truncated && grantId && (
        <Notice tone="info">
          This grant has too many events for one timeline, so some are left out.{' '}
          <Anchor component={Link} href={auditPath({ grant: grantId })}>
            List them all
          </Anchor>
        </Notice>
      )}
      {opened && (
        <EventDetails event={opened} onOpen={setOpened} onClose={() => setOpened(undefined)} />
      )}
    </Section>
  );
}
