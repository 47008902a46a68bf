import { Button } from '@mantine/core';
import { useMemo, type ReactNode } from 'react';
import { useSearch } from 'wouter/use-browser-location';
import { setUrlState } from '../../navigation/url-state.ts';
import { EventTable } from './event-table.tsx';
import { FilterBar } from './filter-bar.tsx';
import { filterOf, NO_SEARCH, searchIn } from './url-filter.ts';

export function AllEvents(): ReactNode {
  const query = useSearch();
  const search = searchIn(query);
  // A period such as the last hour counts from when the URL changed, and not from each render.
  const filter = useMemo(() => filterOf(searchIn(query), Date.now()), [query]);
  const filtered = Object.values(search).some(Boolean);
  return (
    <EventTable
      filter={filter}
      filtered={filtered}
      filters={<FilterBar search={search} />}
      action={
        filtered && (
          <Button variant="subtle" size="xs" onClick={() => setUrlState(NO_SEARCH)}>
            Clear filters
          </Button>
        )
      }
    />
  );
}
