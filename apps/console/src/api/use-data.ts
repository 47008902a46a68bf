import { useEffect, useState } from 'react';
import { createRequest, useQuery, type AnyVariables, type TypedDocumentNode } from 'urql';
import { away } from './away.ts';
import { failureOf, type Failure } from './failure.ts';

export interface Query<Data> {
  /** While other variables load, this is still the answer to the earlier ones. */
  data: Data | undefined;
  failure: Failure | undefined;
  loading: boolean;
  reload: () => void;
}

interface Options {
  pause?: boolean;
  /** Asks again this often, while the tab is visible and in use. */
  everyMs?: number | undefined;
}

/** A query that stays current: it runs again after every change that the console makes. */
export function useData<Data, Variables extends AnyVariables>(
  query: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  { pause = false, everyMs }: Options = {},
): Query<Data> {
  const [{ data, error, fetching }, reload] = useQuery<Data>({ query, variables, pause });

  // A refresh that fails must not take away a form in which someone is typing.
  const { key } = createRequest(query, variables);
  const [kept, keep] = useState<{ key: number; data: Data }>();
  if (data && !error && !fetching && kept?.data !== data) keep({ key, data });

  // Once the session has ended, each attempt would bring back the dialog that says so.
  const stopped = pause || (error && failureOf(error).code === 'UNAUTHENTICATED');
  useEffect(() => {
    if (!everyMs || stopped) return;
    const timer = setInterval(() => document.hidden || away.get() || reload(), everyMs);
    return () => clearInterval(timer);
  }, [everyMs, stopped, reload]);

  return {
    data: (error ? undefined : data) ?? (kept?.key === key ? kept.data : undefined),
    failure: error && !fetching ? failureOf(error) : undefined,
    loading: fetching,
    reload: () => reload(),
  };
}
