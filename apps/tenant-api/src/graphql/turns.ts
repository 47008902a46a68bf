import { setImmediate as nextTick } from 'node:timers/promises';
import { createTurns } from '@grantlog/runtime';
import { defaultFieldResolver, type GraphQLSchema } from 'graphql';
import { rateLimited, unavailable } from './errors.ts';

// More than the burst that the default rate allows.
export const MAX_UNDER_WAY = 500;
const RETRY_SECONDS = 1;

/** An operation's hold on one of its tenant's slots. */
export interface Turn {
  /** Gives up the slot during a wait that has a queue of its own, and then waits for it again. */
  aside<T>(wait: () => Promise<T>): Promise<T>;
  /** Runs one piece of work at a time, so that aliases cannot take more connections. */
  inOrder(work: () => unknown): Promise<unknown>;
}

export interface Sender {
  /** Whose slots the operation takes. */
  share: string;
  /** The senders of a share take its slots in rotation. */
  lane: string;
  /** Whose operations count together towards `MAX_UNDER_WAY`. */
  account: string;
}

export type TakeTurn = <T>(
  sender: Sender,
  signal: AbortSignal,
  operation: (turn: Turn) => Promise<T>,
) => Promise<T>;

/** A share gets a third of the pool at most. One with nothing running never waits for another. */
export function createOperationTurns(poolSize: number): TakeTurn {
  const inTurn = createTurns({
    what: 'GraphQL operations',
    slots: poolSize,
    spareSlots: Infinity,
    slotsEach: Math.ceil(poolSize / 3),
    // They are counted here instead, together with those that stand aside.
    maxWaiting: Infinity,
  });
  const underWay = new Map<string, number>();

  function count(account: string, change: 1 | -1): void {
    const sum = (underWay.get(account) ?? 0) + change;
    if (sum > MAX_UNDER_WAY) {
      throw rateLimited(`${MAX_UNDER_WAY} of your requests are already under way`, RETRY_SECONDS);
    }
    if (sum > 0) underWay.set(account, sum);
    else underWay.delete(account);
  }

  /** Resolves to the function that frees the slot. */
  function takeSlot(share: string, lane: string, abandoned?: () => boolean): Promise<() => void> {
    return new Promise((taken, dropped) => {
      const hold = (): Promise<void> => new Promise((free) => taken(free));
      inTurn(share, hold, { lane, abandoned }).catch(dropped);
    });
  }

  return async ({ share, lane, account }, signal, operation) => {
    let free: (() => void) | undefined;
    let ended = false;
    let last: Promise<unknown> = Promise.resolve();
    const turn: Turn = {
      async aside(wait) {
        if (!free || ended) return wait();
        free();
        free = undefined;
        try {
          return await wait();
        } finally {
          free = await takeSlot(share, 'resuming');
          if (ended) free();
        }
      },
      inOrder(work) {
        // One field's error can end the operation while others have yet to start.
        const result = last.then(() => (ended ? Promise.reject(unavailable()) : work()));
        last = result.catch(() => undefined);
        return result;
      },
    };

    count(account, 1);
    try {
      free = await takeSlot(share, lane, () => signal.aborted);
      // Operations that need no store would otherwise follow each other with no pause for I/O.
      await nextTick();
      return await operation(turn);
    } finally {
      ended = true;
      free?.();
      count(account, -1);
    }
  };
}

/** A root field with `ownTurns` in its extensions waits in other queues, and holds no slot. */
export function takingTurns(schema: GraphQLSchema): GraphQLSchema {
  for (const root of [schema.getQueryType(), schema.getMutationType()]) {
    for (const field of Object.values(root?.getFields() ?? {})) {
      const { resolve = defaultFieldResolver, extensions } = field;
      field.resolve = (source, args, context: { turn: Turn }, info) => {
        const { turn } = context;
        const work = async (): Promise<unknown> => await resolve(source, args, context, info);
        return turn.inOrder(extensions.ownTurns === true ? () => turn.aside(work) : work);
      };
    }
  }
  return schema;
}
