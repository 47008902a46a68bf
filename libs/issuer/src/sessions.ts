import type { Actor, Session } from '@grantlog/events';
import { digest } from '@grantlog/keys';
import { facts, sets } from '@grantlog/token-state';
import { whySessionInactive } from './credential-status.ts';
import type { Issuer } from './issuer.ts';
import { spendOnce } from './spending.ts';

const READ_AT_ONCE = 1000;
const MAX_LISTED = 1000;

/** Why sessions end, and who ends them. */
export interface SessionEnding {
  reason: 'logout' | 'account_page' | 'other_user' | 'tenant_request';
  actor: Actor;
}

class EndedBefore extends Error {}

/** The record of each unexpired cookie of a user, the oldest first. Several can share a session. */
async function cookiesOf(issuer: Issuer, userId: string): Promise<Session[]> {
  const hashes = await issuer.platform.state.members(issuer.tenant.id, sets.sessions(userId));
  const records: (Session | undefined)[] = [];
  for (let start = 0; start < hashes.length; start += READ_AT_ONCE) {
    const some = hashes.slice(start, start + READ_AT_ONCE);
    records.push(...(await Promise.all(some.map((hash) => issuer.read(facts.session(hash))))));
  }
  return records
    .filter((record) => record !== undefined)
    .sort((one, other) => one.authTime - other.authTime);
}

async function liveAmong(issuer: Issuer, cookies: readonly Session[]): Promise<Session[]> {
  const reasons = await Promise.all(cookies.map((cookie) => whySessionInactive(issuer, cookie)));
  return cookies.filter((_, index) => !reasons[index]);
}

/** A user's live sessions, each as of its latest sign-in, the latest first. */
export async function liveSessions(issuer: Issuer, userId: string): Promise<Session[]> {
  const live = await liveAmong(issuer, (await cookiesOf(issuer, userId)).slice(-MAX_LISTED));
  return [...new Map(live.map((session) => [session.id, session])).values()].reverse();
}

async function endSession(
  issuer: Issuer,
  cookies: readonly Session[],
  { reason, actor }: SessionEnding,
): Promise<boolean> {
  const { tenant, platform, now } = issuer;
  const [live] = await liveAmong(issuer, cookies);
  if (!live) return false;
  const { id: sessionId, userId, domain } = live;
  // It outlasts every cookie of the session, and one that a sign-in is setting at this moment.
  const expiresAt = cookies.reduce(
    (latest, cookie) => Math.max(latest, cookie.expiresAt),
    now + tenant.sessionSeconds,
  );
  try {
    // Requests take turns, so that many at once log one event and send one back-channel logout.
    return await spendOnce(issuer, digest(`session ${sessionId}`), actor, async () => {
      if (await issuer.read(facts.revoked(sessionId))) throw new EndedBefore();
      const clients = await platform.state.members(tenant.id, sets.sessionClients(sessionId));
      const data = { sessionId, userId, reason, clientIds: [...clients], domain, expiresAt };
      return { draft: { type: 'grantlog.session.ended.v1', data }, result: true };
    });
  } catch (error) {
    if (error instanceof EndedBefore) return false;
    throw error;
  }
}

/** Ends those of these sessions that are the user's and are live. Gives how many that was. */
export async function endSessions(
  issuer: Issuer,
  userId: string,
  sessionIds: readonly string[] | 'all',
  ending: SessionEnding,
): Promise<number> {
  const byId = Map.groupBy(await cookiesOf(issuer, userId), ({ id }) => id);
  const ids = sessionIds === 'all' ? [...byId.keys()] : sessionIds;
  const ended = await Promise.all(ids.map((id) => endSession(issuer, byId.get(id) ?? [], ending)));
  return ended.filter(Boolean).length;
}
