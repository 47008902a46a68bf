import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { useData } from '../../api/use-data.ts';
import { ObjectLink } from '../../display/links.tsx';
import { Notice } from '../../display/notice.tsx';
import { FilterSelect } from '../../lists/filters.tsx';
import { Table } from '../../lists/table.tsx';
import { useUrlState } from '../../navigation/url-state.ts';
import { Section } from '../../page/section.tsx';
import { Loaded } from '../../page/states.tsx';
import { Chart } from './chart.tsx';
import classes from './overview.module.css';

const ActivityQuery = graphql(`
  query Activity($range: ActivityRange) {
    activity(range: $range) {
      completeSince
      isCurrent
      series {
        start
        figures {
          tokens
          signIns
          failures
        }
      }
      busiestClients {
        clientId
        figures {
          tokens
          signIns
          failures
        }
      }
    }
  }
`);

type Figures = ResultOf<typeof ActivityQuery>['activity'];

const RANGES = [
  { id: '', label: 'Last 24 hours', range: 'LAST_24_HOURS' },
  { id: '7d', label: 'Last 7 days', range: 'LAST_7_DAYS' },
  { id: '30d', label: 'Last 30 days', range: 'LAST_30_DAYS' },
] as const;

const MEASURES = [
  { name: 'tokens', title: 'Tokens issued', color: 'indigo' },
  { name: 'signIns', title: 'Sign-ins', color: 'green' },
  { name: 'failures', title: 'Failures', color: 'red' },
] as const;

const inUtc = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en', { timeZone: 'UTC', hourCycle: 'h23', ...options });
const HOUR = inUtc({ timeStyle: 'short' });
const DAY = inUtc({ month: 'short', day: 'numeric' });
const MOMENT = inUtc({ dateStyle: 'medium', timeStyle: 'short' });

function Caveats({ completeSince, isCurrent, series }: Figures): ReactNode {
  const partial = completeSince !== null && completeSince > (series[0]?.start ?? '');
  if (isCurrent && !partial) return null;
  return (
    <Notice tone="info">
      {partial &&
        `These figures are complete since ${MOMENT.format(new Date(completeSince))} UTC. Events from before the server's upgrade are in the audit trail only. `}
      {!isCurrent && 'The audit index is behind, so the latest events are not counted yet.'}
    </Notice>
  );
}

function Charts({ series }: Figures): ReactNode {
  // Not by the chosen range: while that loads, the series is still the earlier one's.
  const format = series.every(({ start }) => new Date(start).getUTCHours() === 0) ? DAY : HOUR;
  return (
    <div className={classes.charts}>
      {MEASURES.map(({ name, title, color }) => (
        <Chart
          key={name}
          title={title}
          color={color}
          bars={series.map(({ start, figures }) => ({
            label: format.format(new Date(start)),
            value: figures[name],
          }))}
        />
      ))}
    </div>
  );
}

function BusiestClients({ busiestClients }: Figures): ReactNode {
  return (
    <Section
      title="Busiest clients"
      description="A client's sign-ins include users who already had a session."
      wide
    >
      {busiestClients.length === 0 ? (
        <Text c="dimmed">No client has asked for a token in this time.</Text>
      ) : (
        <Table
          label="Busiest clients"
          rows={busiestClients}
          keyOf={({ clientId }) => clientId}
          columns={[
            { title: 'Client', cell: ({ clientId }) => <ObjectLink kind="client" id={clientId} /> },
            ...MEASURES.map(({ name, title }) => ({
              title,
              width: 130,
              align: 'right' as const,
              cell: ({ figures }: Figures['busiestClients'][number]) =>
                figures[name].toLocaleString('en'),
            })),
          ]}
        />
      )}
    </Section>
  );
}

export function Activity(): ReactNode {
  const [asked, ask] = useUrlState('range');
  const { id, range } = RANGES.find((each) => each.id === asked) ?? RANGES[0];
  const query = useData(ActivityQuery, { range }, { everyMs: 60_000 });
  const options = Object.fromEntries(RANGES.map((each) => [each.id, each.label]));
  return (
    <>
      <Group mt="xs" justify="space-between">
        <FilterSelect label="Time range" value={id} onChange={ask} options={options} />
        <Text c="dimmed">Hours and days are in UTC.</Text>
      </Group>
      <Loaded query={query}>
        {({ activity }) => (
          <>
            <Caveats {...activity} />
            <Charts {...activity} />
            <BusiestClients {...activity} />
          </>
        )}
      </Loaded>
    </>
  );
}
