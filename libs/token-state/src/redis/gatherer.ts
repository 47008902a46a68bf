import { NotReadyError } from '../not-ready.ts';
import type { Primary, Session } from './primary.ts';
import type { Call } from './scripts.ts';

const MAX_ARGUMENTS = 4000;

/** The answer to a gathered command. Its first reply is the ready mark. */
export interface Answer<Reply> {
  replies: readonly Reply[];
  /** Nothing when the store was not ready, or the mark is another server's. */
  readySinceMs: number | undefined;
}

export interface Gathering<Reply> extends Call {
  /** The place of the next caller's first reply. */
  places: number;
  readonly answer: Promise<Answer<Reply>>;
}

export function markOf({ identity }: Session): string {
  return `${identity.runId}:${Date.now()}`;
}

export function requireReady({ readySinceMs }: Answer<unknown>): number {
  if (readySinceMs === undefined) throw new NotReadyError();
  return readySinceMs;
}

/** Turns the calls of one turn of the event loop into one command, with one deadline. */
export function gatherer<Reply>(
  primary: Primary,
  send: (session: Session, call: Call) => Promise<Reply[]>,
): () => Gathering<Reply> {
  let open: Gathering<Reply> | undefined;

  async function ask(session: Session, call: Call): Promise<Answer<Reply>> {
    const replies = await send(session, call);
    const [mark] = replies;
    const { runId } = session.identity;
    const ours = typeof mark === 'string' && mark.startsWith(runId);
    return { replies, readySinceMs: ours ? Number(mark.slice(runId.length + 1)) : undefined };
  }

  return () => {
    if (open && open.keys.length + open.args.length < MAX_ARGUMENTS) return open;
    const call: Call = { keys: [], args: [] };
    const answer = new Promise<Answer<Reply>>((resolve) => {
      setImmediate(() => {
        if (open?.keys === call.keys) open = undefined;
        resolve(primary.use((session) => ask(session, call)));
      });
    });
    return (open = { keys: call.keys, args: call.args, places: 1, answer });
  };
}
