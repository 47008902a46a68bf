import { startLoop, type Loop } from '@grantlog/runtime';
import { removeUnusedClients } from './clients/expiry.ts';
import { removeExpiredSessions } from './console/sessions.ts';
import type { Context } from './context.ts';
import { sweepChallenges } from './factors/challenges.ts';
import { advanceDueKeys } from './keys/schedule.ts';
import { removeExpiredLinks } from './links/removal.ts';
import { indexOlderUsers } from './users/search.ts';

const MAX_SCHEDULE_INTERVAL_MS = 10_000;
const EXPIRY_INTERVAL_MS = 60_000;
const INDEXING_INTERVAL_MS = 600_000;

/** One that resolves to true has more to do, and runs again at once. */
type Chore = (context: Context, signal: AbortSignal) => Promise<unknown>;

/** The directory's background work. Each chore has its own loop, so one that fails stops no other. */
export function startChores(context: Context): Loop[] {
  const { logger, limits } = context;
  const scheduleMs = Math.min(limits.jwksMaxAgeSeconds * 500, MAX_SCHEDULE_INTERVAL_MS);
  const chores: [name: string, intervalMs: number, Chore][] = [
    ['Rotating signing keys', scheduleMs, advanceDueKeys],
    ['Removing unused clients', EXPIRY_INTERVAL_MS, removeUnusedClients],
    ['Removing expired console sessions', EXPIRY_INTERVAL_MS, removeExpiredSessions],
    ['Removing expired links', EXPIRY_INTERVAL_MS, removeExpiredLinks],
    ['Removing expired passkey challenges', EXPIRY_INTERVAL_MS, sweepChallenges],
    ['Indexing users for search', INDEXING_INTERVAL_MS, indexOlderUsers],
  ];
  return chores.map(([name, intervalMs, chore]) =>
    startLoop({ name, intervalMs, logger }, (signal) => chore(context, signal)),
  );
}
