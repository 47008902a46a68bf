import { Group, Pagination, Progress, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { sentence } from '../../api/failure.ts';
import { CopyButton } from '../../display/copy.tsx';
import { counted } from '../../display/durations.ts';
import { Notice } from '../../display/notice.tsx';
import { Table } from '../../lists/table.tsx';
import { Section } from '../../page/section.tsx';
import type { Report } from './run-import.ts';

const PAGE_SIZE = 25;

function Problems({ problems }: Pick<Report, 'problems'>): ReactNode {
  const [page, setPage] = useState(1);
  const rows = problems.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE);
  return (
    <>
      <Table
        label="Refused rows"
        rows={rows.map((row, index) => ({ ...row, key: String(index) }))}
        keyOf={({ key }) => key}
        columns={[
          { title: 'Row', width: 170, cell: ({ place }) => place },
          {
            title: 'Reason',
            cell: ({ problem }) => <Text style={{ whiteSpace: 'normal' }}>{problem}</Text>,
          },
        ]}
      />
      <Group justify="space-between">
        <CopyButton value={problems.map(({ place, problem }) => `${place}: ${problem}`).join('\n')}>
          Copy all reasons
        </CopyButton>
        <Pagination
          size="sm"
          hideWithOnePage
          withControls={false}
          total={Math.ceil(problems.length / PAGE_SIZE)}
          value={page}
          onChange={setPage}
        />
      </Group>
    </>
  );
}

function summaryOf({ dryRun, created, existing, groups, problems }: Report): string {
  const made = `${counted(created, 'user')} and ${counted(groups.length, 'group')}`;
  return `${dryRun ? 'Would create' : 'Created'} ${made}. Already there: ${counted(existing, 'user')}. Refused: ${counted(problems.length, 'row')}.`;
}

export function Outcome({
  report,
  total,
  running,
}: {
  report: Report;
  total: number;
  running: boolean;
}): ReactNode {
  const { dryRun, done, problems, failure } = report;
  const progress = `${done.toLocaleString('en')} of ${counted(total, 'row')}`;
  return (
    <Section
      title={dryRun ? 'Dry run' : 'Result'}
      description={dryRun && 'Nothing has been changed.'}
      wide
    >
      {running && <Progress aria-label="Progress" value={(100 * done) / total} />}
      <div role="status">
        {running ? (
          progress
        ) : (
          <Notice tone={problems.length > 0 || done < total ? 'warning' : 'success'}>
            {summaryOf(report)}
          </Notice>
        )}
      </div>
      {!running && done < total && (
        <Notice tone="danger" title={`Stopped after ${progress}`}>
          {failure && sentence(failure.message)} Run it again to go on: users who are there are
          skipped.
        </Notice>
      )}
      {problems.length > 0 && <Problems problems={problems} />}
    </Section>
  );
}
