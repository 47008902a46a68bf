import { createParser } from 'eventsource-parser';
import { useEffect, useEffectEvent, useState } from 'react';
import { stringifyDocument, type AnyVariables, type TypedDocumentNode } from 'urql';
import { ENDPOINT, headersFor, sessionEnded } from './client.ts';
import { failureOf, type Failure } from './failure.ts';

const RETRY_MS = 3000;
const PASSING = ['NETWORK', 'UNAVAILABLE', 'RATE_LIMITED', 'INTERNAL_SERVER_ERROR'];

interface Message<Data> {
  data?: Data | null;
  errors?: { message: string; extensions?: Record<string, unknown> }[];
}

export interface Stream {
  state: 'paused' | 'connecting' | 'live' | 'failed';
  failure?: Failure;
}

/** Reads server-sent events until the stream ends, and says why it did. */
async function read<Data>(
  body: string,
  signal: AbortSignal,
  onOpen: () => void,
  onData: (data: Data) => void,
): Promise<Failure> {
  let failure = failureOf({ graphQLErrors: [] });
  function take(json: string): void {
    const { data, errors } = JSON.parse(json) as Message<Data>;
    if (errors) failure = failureOf({ graphQLErrors: errors });
    else if (data) onData(data);
  }
  try {
    const headers = headersFor('text/event-stream');
    const response = await fetch(ENDPOINT, { method: 'POST', headers, body, signal });
    if (response.body && response.headers.get('content-type')?.includes('event-stream')) {
      onOpen();
      const parser = createParser({ onEvent: ({ event, data }) => event === 'next' && take(data) });
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      for (let part = await reader.read(); !part.done; part = await reader.read()) {
        parser.feed(part.value);
      }
    } else {
      take(await response.text());
    }
  } catch {
    // A broken connection is the failure that was assumed above.
  }
  return failure;
}

interface Options<Data> {
  onData: (data: Data) => void;
  /** The `after` from which to go on when the connection breaks. */
  cursorOf: (data: Data) => string;
  pause?: boolean;
}

/** Follows a subscription that takes `$after`. It reconnects by itself and misses nothing. */
export function useSubscription<Data, Variables extends AnyVariables>(
  subscription: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  { onData, cursorOf, pause = false }: Options<Data>,
): Stream {
  const [stream, setStream] = useState<Stream>({ state: 'connecting' });
  const identity = JSON.stringify(variables);
  const requestFrom = useEffectEvent((after: string | undefined) =>
    JSON.stringify({
      query: stringifyDocument(subscription),
      variables: { ...variables, ...(after && { after }) },
    }),
  );
  const receive = useEffectEvent((data: Data) => {
    onData(data);
    return cursorOf(data);
  });

  useEffect(() => {
    if (pause) return;
    const closing = new AbortController();
    let after: string | undefined;
    let retry: number | undefined;
    async function connect(): Promise<void> {
      const failure = await read<Data>(
        requestFrom(after),
        closing.signal,
        () => setStream({ state: 'live' }),
        (data) => (after = receive(data)),
      );
      if (closing.signal.aborted) return;
      if (failure.code === 'UNAUTHENTICATED') sessionEnded.set(true);
      const passing = PASSING.includes(failure.code);
      setStream({ state: passing ? 'connecting' : 'failed', failure });
      if (passing) retry = window.setTimeout(() => void connect(), RETRY_MS);
    }
    void connect();
    return () => {
      closing.abort();
      clearTimeout(retry);
      setStream({ state: 'connecting' });
    };
  }, [identity, pause]);

  return pause ? { state: 'paused' } : stream;
}
