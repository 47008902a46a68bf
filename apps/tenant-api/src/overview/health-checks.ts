import { deliveryBacklog, indexedOffsets } from '@grantlog/audit';
import { outboxSpan } from '@grantlog/directory';
import { withDeadline } from '@grantlog/runtime';
import { checkMail, checkProgress, counted, ok, problem, warning } from '@grantlog/service';
import type { Platform, Verdict } from '@grantlog/service';

export const LIMIT_MS = 5000;
const WATCH_MS = 3000;
const LATE_SECONDS = 60;
const STUCK_SECONDS = 300;
const START_PROJECTION = 'Start the projection, or read its log';

type Stores = Pick<Platform, 'database' | 'log' | 'state'>;

export interface Finding extends Verdict {
  part: string;
}

async function answerTime(ask: () => Promise<unknown>): Promise<Verdict> {
  const startMs = performance.now();
  await ask();
  return ok(`answered in ${counted(Math.ceil(performance.now() - startMs))} ms`);
}

async function checkOutbox(stores: Stores): Promise<Verdict> {
  const { first, end } = await outboxSpan(stores);
  if (first === end) return ok('no event is waiting');
  async function offsets(): Promise<{ outbox: number }> {
    const span = await outboxSpan(stores);
    return { outbox: span.first === span.end ? end : span.first };
  }
  const fix = 'See whether tenant-api can reach the log';
  return checkProgress({ ends: { outbox: end }, offsets, fix }, WATCH_MS);
}

async function checkProjection({ log, state: { checkpoints } }: Stores): Promise<Verdict> {
  if (!(await checkpoints.progress()).ready) {
    return problem(`token state is not ready, so requests get 503. ${START_PROJECTION}`);
  }
  const offsets = async (): Promise<Record<string, number>> =>
    (await checkpoints.progress()).offsets;
  return checkProgress({ ends: await log.ends(), offsets, fix: START_PROJECTION }, WATCH_MS);
}

async function checkIndex({ log, database: { pool } }: Stores): Promise<Verdict> {
  // Read before the ends, so that they cannot have passed them.
  const indexed = await indexedOffsets(pool);
  const ends = await log.ends();
  if (Object.entries(ends).some(([partition, end]) => (indexed[partition] ?? 0) > end)) {
    return problem('its offsets are from another log. Run grantlog doctor');
  }
  return checkProgress(
    { ends, offsets: () => indexedOffsets(pool), fix: START_PROJECTION },
    WATCH_MS,
  );
}

async function checkWebhooks({ database }: Stores): Promise<Verdict> {
  const backlog = await deliveryBacklog(database.pool);
  const { pending = 0, retrying = 0, overdueSeconds = 0 } = backlog ?? {};
  if (overdueSeconds > LATE_SECONDS) {
    const text = `work has been due for ${counted(Math.floor(overdueSeconds / 60))} min, with ${counted(pending)} queued`;
    return overdueSeconds > STUCK_SECONDS ? problem(`${text}. ${START_PROJECTION}`) : warning(text);
  }
  if (retrying > 0) return warning(`${counted(retrying)} waiting for a tenant's failing endpoint`);
  return ok(pending > 0 ? `${counted(pending)} being sent` : 'no delivery is waiting');
}

type Check = (stores: Stores) => Promise<Verdict>;

const checkPostgres: Check = ({ database }) => answerTime(() => indexedOffsets(database.pool));
const checkState: Check = ({ state }) => answerTime(() => state.checkpoints.progress());
const checkLog: Check = ({ log }) => answerTime(() => log.check().then(() => log.ends()));
const checkMailQueue: Check = ({ database }) => checkMail(database);

export const PARTS: Record<string, [description: string, Check]> = {
  POSTGRES: ['Postgres.', checkPostgres],
  TOKEN_STATE: ['Redis, or memory in the embedded mode.', checkState],
  EVENT_LOG: ['Kafka, or a table in the embedded mode.', checkLog],
  OUTBOX: ['Changes on their way from Postgres to the log.', checkOutbox],
  PROJECTION: ['Events on their way from the log to token state.', checkProjection],
  AUDIT_INDEX: ['Events on their way from the log to the audit index.', checkIndex],
  MAIL: ['The queue of mail.', checkMailQueue],
  WEBHOOKS: ['The queue of webhook deliveries and back-channel logouts.', checkWebhooks],
};

/** Every part is checked at once and by itself, so a store that is down hides none of the others. */
export function checkHealth(stores: Stores, limitMs = LIMIT_MS): Promise<Finding[]> {
  const failed = (error: unknown): Verdict =>
    problem(`the check failed: ${error instanceof Error ? error.message : String(error)}`);
  return Promise.all(
    Object.entries(PARTS).map(async ([part, [, check]]) => ({
      part,
      ...(await withDeadline(check(stores), limitMs, 'A store').catch(failed)),
    })),
  );
}
