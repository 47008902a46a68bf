import type { Transaction } from '@grantlog/database';
import { createEvent, type Draft, type GrantlogEvent } from '@grantlog/events';
import { InputError } from '@grantlog/input';
import { randomId } from '@grantlog/keys';
import type { Author, Context } from './context.ts';
import { hasQueuedMail } from './mail/queue.ts';
import { emptyChange } from './probe.ts';
import { applyWaiting } from './relay.ts';

export type Emit = (draft: Draft) => void;

// JSON has no raw line break. For an import's events, createMany would cost more than all the rest.
const INSERT = `
  INSERT INTO outbox (tenant_id, event, applied)
  SELECT $1, event, NOT pending
  FROM unnest(string_to_array($2, chr(10)), $3::boolean[]) WITH ORDINALITY AS given (event, pending, place)
  ORDER BY place`;

async function addToOutbox(
  { changesState }: Context,
  tx: Transaction,
  tenantId: string,
  events: readonly GrantlogEvent[],
): Promise<void> {
  const lines = events.map((event) => JSON.stringify(event)).join('\n');
  await tx.$executeRawUnsafe(INSERT, tenantId, lines, events.map(changesState));
}

/**
 * Commits a change together with its events, then writes them to token state, so that every
 * replica agrees once this resolves. The log is not waited for: the relay brings them there.
 */
export async function commit<T>(
  context: Context,
  tenantId: string,
  { traceparent, ...origin }: Author,
  work: (tx: Transaction, emit: Emit) => Promise<T>,
): Promise<T> {
  const events: GrantlogEvent[] = [];
  const emit: Emit = (draft) => {
    const stamp = { id: randomId(), tenantId, timeMs: Date.now(), origin, traceparent };
    events.push(createEvent(draft, stamp));
  };
  // "Already done" and "already gone" may be the work of a request that failed after its commit.
  const catchUp = (): Promise<void> => applyWaiting(context, tenantId);

  let mailed = false;
  const result = await context.database
    .transaction(async (tx) => {
      const value = await work(tx, emit);
      if (events.length > 0) await addToOutbox(context, tx, tenantId, events);
      mailed = hasQueuedMail(tx);
      return value;
    })
    .catch(async (error: unknown) => {
      if (error instanceof InputError && error.code === 'NOT_FOUND') await catchUp();
      throw error;
    });

  if (mailed) context.onMailQueued?.();
  if (events.length === 0) {
    await catchUp();
    return result;
  }
  context.wakeRelay();
  await Promise.all(events.filter(context.changesState).map((event) => context.applyEvent(event)));
  return result;
}

/**
 * Comes before a change whose answer shows a secret once. With token state down, that change
 * would commit and then answer 503, and no one would ever learn the secret.
 */
export async function probeTokenState(context: Context, tenantId: string): Promise<void> {
  await context.applyEvent(emptyChange(tenantId));
}
