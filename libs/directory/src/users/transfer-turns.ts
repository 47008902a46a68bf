import { setTimeout as sleep } from 'node:timers/promises';
import { createTurns, UnavailableError } from '@grantlog/runtime';
import type { Context } from '../context.ts';
import { outboxSpan } from '../relay.ts';

const MAX_WAITING = 8;
const MAX_OUTBOX_BACKLOG = 2000;
const BACKLOG_WAIT_MS = 10_000;
const BACKLOG_POLL_MS = 25;

// With max, so that the index answers at once, however many rows were deleted.
const OWN_EVENT = 'SELECT FROM outbox WHERE tenant_id = $1 HAVING max(id) > 0';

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

/**
 * Readiness and audit queries wait for the whole outbox, so an import must not leave much in it.
 * A tenant with no event there goes ahead, since the backlog is not its own.
 */
async function mustWait(context: Context, tenantId: string): Promise<boolean> {
  const { first, end } = await outboxSpan(context);
  if (end - first < MAX_OUTBOX_BACKLOG) return false;
  const own = await context.database.pool.query(OWN_EVENT, [tenantId]);
  return own.rowCount !== 0;
}

async function untilOutboxHasRoom(context: Context, tenantId: string): Promise<void> {
  const deadline = Date.now() + BACKLOG_WAIT_MS;
  while (await mustWait(context, tenantId)) {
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
    const write: Turn = async (step) => {
      await untilOutboxHasRoom(context, tenantId);
      return writes(tenantId, step);
    };
    return ofTenant(tenantId, () => work({ read, write }));
  };
}
