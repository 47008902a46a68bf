import { Button, Group, Paper, Skeleton, Stack } from '@mantine/core';
import { ChevronLeft, ChevronRight, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState, LoadFailed, type Message } from '../page/states.tsx';
import classes from './table.module.css';
import { Table, type TableProps } from './table.tsx';
import type { Pages } from './use-pages.ts';

interface Props<Row> extends TableProps<Row> {
  pages: Pages<Row>;
  /** The search box and the filters. */
  toolbar?: ReactNode;
  /** Whether a search or a filter is set, so that no rows means no match. */
  filtered?: boolean;
  empty: Message;
}

const NO_MATCH: Message = {
  icon: SearchX,
  title: 'Nothing matches',
  description: 'Check the spelling, or try with fewer filters.',
};

function Rows<Row>({ pages, filtered, empty, ...table }: Props<Row>): ReactNode {
  if (pages.failure) return <LoadFailed failure={pages.failure} retry={pages.reload} />;
  if (pages.data?.length) return <Table {...table} rows={pages.data} />;
  if (!pages.data || pages.loading) {
    return (
      <Stack role="status" aria-label="Loading" p="md" gap="lg">
        {['70%', '55%', '80%', '60%'].map((width) => (
          <Skeleton key={width} h={20} w={width} />
        ))}
      </Stack>
    );
  }
  if (pages.previous) return <EmptyState icon={SearchX} title="Nothing is left on this page" />;
  return <EmptyState {...(filtered ? NO_MATCH : empty)} />;
}

export function PagedTable<Row>(props: Props<Row>): ReactNode {
  const { pages, toolbar } = props;
  return (
    <Paper className={classes.card} aria-busy={pages.loading} withBorder>
      {toolbar && (
        <Group className={classes.toolbar} gap="xs">
          {toolbar}
        </Group>
      )}
      <Rows {...props} />
      {(pages.previous ?? pages.next) && (
        <Group className={classes.paging} justify="flex-end" gap="xs">
          <Button
            variant="default"
            size="xs"
            leftSection={<ChevronLeft size={14} />}
            disabled={!pages.previous}
            onClick={pages.previous}
          >
            {pages.knowsPrevious ? 'Previous' : 'First page'}
          </Button>
          <Button
            variant="default"
            size="xs"
            rightSection={<ChevronRight size={14} />}
            disabled={!pages.next}
            onClick={pages.next}
          >
            Next
          </Button>
        </Group>
      )}
    </Paper>
  );
}
