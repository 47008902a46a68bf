// Bulk work takes turns by tenant. A tenant has one place in each queue that all tenants share, so
// a batch of one tenant waits for at most one batch of each other.
import { setTimeout as sleep } from 'node:timers/promises';
import { UnavailableError } from '@grantlog/runtime';
import type { Context } from '../context.ts';
import { outboxSpan } from '../relay.ts';

const MAX_BATCHES_OF_TENANT = 8;
const MAX_OUTBOX_BACKLOG = 2000;
const BACKLOG_WAIT_MS = 10_000;
const BACKLOG_POLL_MS = 25;

type Turn = <T>(work: () => Promise<T>) => Promise<T>;

/** The outbox is relayed in order, so all that an import leaves in it delays everyone's events. */
async function untilOutboxHasRoom(context: Context, deadline: number): Promise<void> {
  for (;;) {
    const { first, end } = await outboxSpan(context);
    if (end - first < MAX_OUTBOX_BACKLOG) return;
    if (Date.now() > deadline) throw new UnavailableError('The event log is too far behind');
    context.wakeRelay();
    await sleep(BACKLOG_POLL_MS);
  }
}

export function inImportTurn<T>(
  context: Context,
  tenantId: string,
  work: (turns: { read: Turn; write: Turn }) => Promise<T>,
): Promise<T> {
  const read: Turn = (step) => context.inTurn('bulk reads', step);
  const write: Turn = (step) => {
    const deadline = Date.now() + BACKLOG_WAIT_MS;
    return context.inTurn('bulk writes', () => untilOutboxHasRoom(context, deadline).then(step));
  };
  return context.inTurn(`bulk ${tenantId}`, () => work({ read, write }), MAX_BATCHES_OF_TENANT);
}

export function inExportTurn<T>(
  context: Context,
  tenantId: string,
  work: () => Promise<T>,
): Promise<T> {
  return inImportTurn(context, tenantId, ({ read }) => read(work));
}
