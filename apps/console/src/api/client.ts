import { Client, fetchExchange, makeOperation, mapExchange } from 'urql';
import type { AnyVariables, Operation, OperationResult, TypedDocumentNode } from 'urql';
import { createStore } from '../store.ts';
import { failureOf, type Failure } from './failure.ts';

export const ENDPOINT = '/graphql';

/** Whether the server has stopped accepting the cookie. */
export const sessionEnded = createStore(false);

/**
 * The tenant's id, `operator` or `none`. It goes with every request, so that a change meant for one
 * tenant is refused after another tab has signed in to another.
 */
export const actingFor = createStore('none');

export function headersFor(accept: string): Record<string, string> {
  return { accept, 'content-type': 'application/json', 'grantlog-console': actingFor.get() };
}

/** Counts the changes that were made here, for whatever remembers an answer. */
export const changeCount = createStore(0);

const onScreen = new Map<number, Operation>();

const underWay = new Set<number>();

const watch = mapExchange({
  onOperation(operation) {
    const { kind, key } = operation;
    if (kind === 'query') {
      onScreen.set(key, operation);
      underWay.add(key);
    } else if (kind === 'teardown') {
      onScreen.delete(key);
      underWay.delete(key);
    }
  },
  onResult: ({ operation }) => void underWay.delete(operation.key),
  onError(error) {
    const signedIn = actingFor.get() !== 'none';
    if (signedIn && failureOf(error).code === 'UNAUTHENTICATED') sessionEnded.set(true);
  },
});

// There is no cache: a screen shows what the server says now.
export const client = new Client({
  url: ENDPOINT,
  exchanges: [watch, fetchExchange],
  // A search may hold an e-mail address, which has no place in a URL that a proxy logs.
  preferGetMethod: false,
  fetchOptions: () => ({ headers: headersFor('application/json') }),
});

async function runAgain(operation: Operation): Promise<void> {
  const context = { ...operation.context, requestPolicy: 'network-only' } as const;
  const run = (): Promise<unknown> =>
    client.executeRequestOperation(makeOperation('query', operation, context)).toPromise();
  // urql joins a request that is under way, whose answer may be from before the change.
  if (underWay.has(operation.key)) await run();
  await run();
}

/** Runs every query that is on the screen again, and resolves when their answers are shown. */
export async function refresh(): Promise<void> {
  changeCount.set(changeCount.get() + 1);
  await Promise.all([...onScreen.values()].map(runAgain));
}

export type Outcome<Data> =
  { data: Data; failure?: undefined } | { data?: undefined; failure: Failure };

function outcomeOf<Data>({ data, error }: OperationResult<Data>): Outcome<Data> {
  return error || !data ? { failure: failureOf(error ?? { graphQLErrors: [] }) } : { data };
}

/** Sends one query or mutation. It never throws. A form uses `useForm`, and a screen `useData`. */
export async function send<Data, Variables extends AnyVariables>(
  document: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Outcome<Data>> {
  const isMutation = document.definitions.some(
    (definition) => 'operation' in definition && String(definition.operation) === 'mutation',
  );
  const result = isMutation
    ? client.mutation(document, variables)
    : client.query(document, variables);
  return outcomeOf(await result.toPromise());
}
