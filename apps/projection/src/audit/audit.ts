import { dropExpired, eraseDeleted, queueWebhooks } from '@grantlog/audit';
import { startLoop, type Loop, type Task } from '@grantlog/runtime';
import type { Platform } from '@grantlog/service';
import type { GapWatch } from '../gaps/gap-watch.ts';
import { startDeliveries } from './dispatcher.ts';
import { planLogouts } from './logout.ts';
import { registerMetrics } from './metrics.ts';
import { superviseIndexer } from './supervisor.ts';

// The indexer wakes each loop that has work. The intervals cover failures and other replicas.
const QUEUE_MS = 5000;
const UPKEEP_MS = 60_000;

/** Keeps the audit index and sends webhooks and logouts. Token state never waits for any of it. */
export function startAudit(platform: Platform, gaps: GapWatch): Task {
  const { database, logger, settings } = platform;
  const counters = registerMetrics(platform);
  const dispatcher = startDeliveries(platform, ({ delivery, status }) => {
    counters.attempts.inc({ kind: delivery.kind, status });
  });

  const queueing = (name: string, turn: () => Promise<boolean>): Loop =>
    startLoop({ name, intervalMs: QUEUE_MS, logger }, async () => {
      const queued = await turn();
      if (queued) dispatcher.wake();
      return queued;
    });
  const upkeep = (name: string, turn: () => Promise<boolean>): Loop =>
    startLoop({ name, intervalMs: UPKEEP_MS, logger }, turn);

  const webhooks = queueing('Queueing webhooks', () => queueWebhooks(database.pool));
  const logouts = queueing('Queueing logouts', () => planLogouts(platform));
  const eraser = upkeep("Erasing deleted tenants' events", () => eraseDeleted(database.pool));
  const expiry = upkeep('Dropping old events', () => dropExpired(database.pool, settings));

  const indexer = superviseIndexer(platform, gaps, {
    missed: (count) => counters.missed.inc(count),
    skipped: () => counters.skipped.inc(),
    indexed(entries, count) {
      counters.indexed.inc(count);
      if (count > 0) webhooks.wake();
      if (entries.some(({ endsSessions }) => endsSessions)) logouts.wake();
      if (entries.some(({ type }) => type === 'grantlog.tenant.deleted.v1')) eraser.wake();
    },
  });

  const tasks = [indexer, webhooks, logouts, eraser, expiry, dispatcher];
  return { stop: async () => void (await Promise.all(tasks.map((task) => task.stop()))) };
}
