import type { TypedDocumentNode } from 'urql';
import { useData, type Query } from '../api/use-data.ts';
import { CURSOR, useUrlState } from '../navigation/url-state.ts';

interface Connection<Row> {
  nodes: readonly Row[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export interface Pages<Row> extends Query<readonly Row[]> {
  next: (() => void) | undefined;
  /** Goes to the first page when the one before is not known, as after a reload. */
  previous: (() => void) | undefined;
  knowsPrevious: boolean;
}

// The API pages forwards only.
const cursorBefore = new Map<string, string>();

interface Options {
  /** Tells apart two lists on one page. */
  name?: string;
  everyMs?: number;
}

/** One page of a query that takes `$after`. The cursor is kept in the URL. */
export function usePages<Data, Variables extends { after?: string | null | undefined }, Row>(
  document: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  connectionIn: (data: Data) => Connection<Row> | null | undefined,
  { name, everyMs }: Options = {},
): Pages<Row> {
  const [after, setAfter] = useUrlState(name ? `${CURSOR}-${name}` : CURSOR);
  const query = useData(document, { ...variables, after: after || null }, { everyMs });
  const connection = query.data && connectionIn(query.data);
  const end = connection?.pageInfo.hasNextPage ? connection.pageInfo.endCursor : null;

  function next(cursor: string): void {
    if (query.loading) return;
    cursorBefore.set(cursor, after);
    setAfter(cursor);
  }

  return {
    ...query,
    data: query.data ? (connection?.nodes ?? []) : undefined,
    next: end ? () => next(end) : undefined,
    previous: after ? () => setAfter(cursorBefore.get(after) ?? '') : undefined,
    knowsPrevious: !after || cursorBefore.has(after),
  };
}
