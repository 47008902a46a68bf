import { searchSessions, type IndexedSession, type SessionSearch } from '@grantlog/audit';
import type { UserRecord } from '@grantlog/directory';
import type { Session } from '@grantlog/events';
import { liveSessions, whySessionInactive, type Issuer } from '@grantlog/issuer';
import { facts } from '@grantlog/token-state';
import { tenantOf, type Context } from '../graphql/context.ts';
import { userLoader } from '../schema/user.ts';
import { openIssuer } from './trail.ts';

// Ended sessions stay in the index until they expire, so a page may have to pass over some.
const MAX_EXAMINED = 2000;
const MIN_BATCH = 200;

export interface LiveSession extends IndexedSession {
  cookie: Session;
  user: UserRecord;
}

interface Found {
  sessions: LiveSession[];
  /** Where the search gave up, if it did so before it had enough. */
  stoppedAt?: IndexedSession | undefined;
}

type CookieFinder = (indexed: IndexedSession) => Promise<Session | undefined>;

/** Finds a live cookie of a session. That is nearly always the one that the index names. */
function cookieFinder(issuer: Issuer): CookieFinder {
  const byUser = new Map<string, Promise<Session[]>>();
  return async ({ id, userId, cookieHash }) => {
    const [named, replaced] = await Promise.all([
      issuer.read(facts.session(cookieHash)),
      issuer.read(facts.revoked(cookieHash)),
    ]);
    if (named && named.expiresAt > issuer.now && !replaced) {
      return (await whySessionInactive(issuer, named)) ? undefined : named;
    }
    // The user has just signed in again, or the other cookie of a double click has outlived it.
    const sessions = byUser.get(userId) ?? liveSessions(issuer, userId);
    byUser.set(userId, sessions);
    return (await sessions).find((session) => session.id === id);
  };
}

async function liveAmong(
  context: Context,
  findCookie: CookieFinder,
  batch: readonly IndexedSession[],
): Promise<LiveSession[]> {
  const [cookies, users] = await Promise.all([
    Promise.all(batch.map(findCookie)),
    Promise.all(batch.map(({ userId }) => userLoader(context).load(userId))),
  ]);
  return batch.flatMap((indexed, place) => {
    const [cookie, user] = [cookies[place], users[place]];
    // As at /authorize: Postgres can know of a revocation a moment before token state does.
    const stands = cookie && user && !user.disabled && user.epoch <= cookie.epochs.user;
    return stands ? { ...indexed, cookie, user } : [];
  });
}

/** Up to `limit` sessions that /authorize would accept. The index names them, token state judges. */
export async function findLiveSessions(context: Context, search: SessionSearch): Promise<Found> {
  const { pool } = context.platform.database;
  const findCookie = cookieFinder(await openIssuer(context));
  const sessions: LiveSession[] = [];
  let last: IndexedSession | undefined;
  for (let left = MAX_EXAMINED; left > 0;) {
    const limit = Math.min(left, last ? Math.max(search.limit, MIN_BATCH) : search.limit);
    const after = last ? { createdAt: last.signedInAt, id: last.id } : search.after;
    const batch = await searchSessions(pool, tenantOf(context).id, { ...search, limit, after });
    sessions.push(...(await liveAmong(context, findCookie, batch)));
    if (sessions.length >= search.limit || batch.length < limit) {
      return { sessions: sessions.slice(0, search.limit) };
    }
    last = batch.at(-1);
    left -= limit;
  }
  return { sessions, stoppedAt: last };
}
