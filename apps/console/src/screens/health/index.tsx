import { Box, Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type SchemaType } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { Notice } from '../../display/notice.tsx';
import { StatusBadge, type Tone } from '../../display/status-badge.tsx';
import { NameCell, Table } from '../../lists/table.tsx';
import { PageHeader } from '../../page/page-header.tsx';
import { Section } from '../../page/section.tsx';
import { Loaded } from '../../page/states.tsx';

const HealthQuery = graphql(`
  query Health {
    health {
      level
      checks {
        part
        level
        message
      }
    }
  }
`);

const PARTS: Record<string, { name: string; detail: string }> = {
  POSTGRES: { name: 'Postgres', detail: 'The directory and the audit index' },
  TOKEN_STATE: { name: 'Token state', detail: 'Redis, or memory when embedded' },
  EVENT_LOG: { name: 'Event log', detail: 'Kafka, or a table when embedded' },
  OUTBOX: { name: 'Outbox', detail: 'From Postgres to the log' },
  PROJECTION: { name: 'Projection', detail: 'From the log to token state' },
  AUDIT_INDEX: { name: 'Audit index', detail: 'From the log to search and figures' },
  MAIL: { name: 'Mail', detail: "All tenants' messages" },
  WEBHOOKS: { name: 'Webhooks', detail: 'Deliveries and back-channel logouts' },
};

const LEVELS: Record<SchemaType<'HealthLevel'>, { tone: Tone; word: string; summary: string }> = {
  OK: { tone: 'success', word: 'OK', summary: 'Every store answers, and no work is held up.' },
  WARNING: {
    tone: 'warning',
    word: 'Late',
    summary: 'Every store answers, but some work is late.',
  },
  PROBLEM: { tone: 'danger', word: 'Problem', summary: 'Something is down or stuck.' },
};

const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export default function Health(): ReactNode {
  const query = useData(HealthQuery, {}, { everyMs: 10_000 });
  return (
    <>
      <PageHeader
        title="Health"
        description="The stores and the queues between them, checked every ten seconds."
        actions={
          <Button variant="default" onClick={query.reload}>
            Check again
          </Button>
        }
      />
      {/* An earlier answer must not go on saying that all is well. */}
      {query.failure ? (
        <Notice tone="danger" title="The checks could not be run">
          The console keeps its sessions in Postgres, so it cannot ask while Postgres or the server
          is down. Send the <code>health</code> query with the operator key, or run{' '}
          <code>grantlog doctor</code>. The error was: {query.failure.message}
        </Notice>
      ) : (
        <Loaded query={query}>
          {({ health }) => (
            <>
              <Box mb="md">
                <Notice tone={LEVELS[health.level].tone}>{LEVELS[health.level].summary}</Notice>
              </Box>
              <Section title="Checks" wide>
                <Table
                  label="Checks"
                  rows={health.checks}
                  keyOf={({ part }) => part}
                  columns={[
                    {
                      title: 'Part',
                      cell: ({ part }) => <NameCell name={part} {...PARTS[part]} />,
                    },
                    {
                      title: 'Status',
                      width: 110,
                      cell: ({ level }) => (
                        <StatusBadge tone={LEVELS[level].tone}>{LEVELS[level].word}</StatusBadge>
                      ),
                    },
                    { title: 'Finding', width: '50%', cell: ({ message }) => capitalized(message) },
                  ]}
                />
              </Section>
            </>
          )}
        </Loaded>
      )}
    </>
  );
}
