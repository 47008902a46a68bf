import { setTimeout as sleep } from 'node:timers/promises';
import { createTurns, UnavailableError } from '@grantlog/runtime';
import type { Context } from '../context.ts';
import { outboxSpan } from '../relay.ts';

const MAX_WAITING = 8;
const MAX_OUTBOX_BACKLOG = 2000;
const BACKLOG_WAIT_MS = 10_000;
const BACKLOG_POLL_MS = 25;

type Turn = <T>(work: () => Promise<T>) => Promise<T>;

export interface TransferTurns {
  read: Turn;
  write: Turn;
}

/** Runs one batch of a tenant at a time. Its steps in Postgres then queue with other tenants'. */
export type InTransferTurn = <T>(
  tenantId: string,
  work: (turns: TransferTurns) => Promise<T>,
) => Promise<T>;

/** Readiness and audit queries wait for the whole outbox, so an import must not leave much in it. */
async function untilOutboxHasRoom(context: Context, deadline: number): Promise<void> {
  for (;;) {
    const { first, end } = await outboxSpan(context);
    if (end - first < MAX_OUTBOX_BACKLOG) return;
    if (Date.now() > deadline) throw new UnavailableError('The event log is too far behind');
    context.wakeRelay();
    await sleep(BACKLOG_POLL_MS);
  }
}

export function createTransferTurns(context: Context): InTransferTurn {
  const what = 'batches of users';
  const ofTenant = createTurns({ what, slots: Infinity, slotsEach: 1, maxWaiting: MAX_WAITING });
  // Apart, so that exports and dry runs go on while the event log is down.
  const reads = createTurns({ what, slots: 1, maxWaiting: 1 });
  const writes = createTurns({ what, slots: 1, maxWaiting: 1 });

  return (tenantId, work) => {
    const read: Turn = (step) => reads(tenantId, step);
    const write: Turn = (step) => {
      const deadline = Date.now() + BACKLOG_WAIT_MS;
      return writes(tenantId, () => untilOutboxHasRoom(context, deadline).then(step));
    };
    return ofTenant(tenantId, () => work({ read, write }));
  };
}
