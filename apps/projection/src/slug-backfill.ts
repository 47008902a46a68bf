import type { EventLog } from '@grantlog/event-log';
import { startLoop, type Task } from '@grantlog/runtime';
import type { Platform } from '@grantlog/service';
import { readEvents } from './read-events.ts';

const INTERVAL_MS = 60_000;

async function loggedSlugs(log: EventLog, signal: AbortSignal): Promise<string[]> {
  const slugs = new Set<string>();
  await readEvents(log, 'tenants', ({ type, data }) => {
    signal.throwIfAborted();
    if (type === 'grantlog.tenant.created.v1') slugs.add(data.slug);
  });
  return [...slugs];
}

/** Of a tenant that the first release deleted, only the log still has the slug. */
export function startSlugBackfill({ directory, log, logger }: Platform): Task {
  return startLoop(
    { name: 'Reading the slugs in the log', intervalMs: INTERVAL_MS, logger },
    (signal) => directory.tenants.backfillUsedSlugs(() => loggedSlugs(log, signal)),
  );
}
