import { proofsOf, provedAt, type Demand, type SignIn, type User } from '@grantlog/accounts';
import type { Actor, Proof, Session } from '@grantlog/events';
import { endSessions, liveSessions, whySessionInactive, type Issuer } from '@grantlog/issuer';
import { derive, digest, randomId, randomSecret, sameSecret } from '@grantlog/keys';
import { browserName } from '@grantlog/service';
import { facts } from '@grantlog/token-state';
import { problemPage } from '../views/notices.ts';
import { nextStepIn } from './next-step.ts';
import { dropPendingProofs } from './pending-proofs.ts';
import { EarlyAnswer, type Visit } from './visit.ts';

/** The user of a live session, which the tenant's policy may have outgrown. */
export interface SessionHolder {
  session: Session;
  user: User;
}

/** Who is signed in, with no step missing. */
export interface SignedInUser extends SessionHolder {
  signIn: SignIn;
}

export const actorOf = ({ userId }: Session): Actor => ({ type: 'user', id: userId });

/**
 * What the cookie names, whether or not it has ended. One from before the issuer's last move names
 * nothing, since whoever has the old host by now is sent it too.
 */
export async function recordedSession({ issuer, cookies }: Visit): Promise<Session | undefined> {
  if (!cookies.session) return undefined;
  const session = await issuer.read(facts.session(digest(cookies.session)));
  return (session?.epochs.issuer ?? 0) >= issuer.tenant.issuerEpoch ? session : undefined;
}

async function ifLive(issuer: Issuer, session: Session | undefined): Promise<Session | undefined> {
  return session && !(await whySessionInactive(issuer, session)) ? session : undefined;
}

/** Enough to sign out or to go on signing in. Anything else takes `signedInUser`. */
export async function sessionHolder(visit: Visit): Promise<SessionHolder | undefined> {
  const { issuer } = visit;
  const session = await ifLive(issuer, await recordedSession(visit));
  if (!session) return undefined;
  const user = await issuer.platform.directory.loadUser(issuer.tenant.id, session.userId);
  // Postgres can know of a revocation a moment before token state does.
  const stands = user && !user.disabled && user.epoch <= session.epochs.user;
  return stands ? { session, user } : undefined;
}

/** The user whose session meets the tenant's policy as it is now, and `demand` as well. */
export async function signedInUser(
  visit: Visit,
  demand: Demand = {},
): Promise<SignedInUser | undefined> {
  const holder = await sessionHolder(visit);
  if (!holder) return undefined;
  const proofs = proofsOf(holder.session, visit.issuer.now);
  const step = await nextStepIn(visit, { user: holder.user, proofs, demand });
  return step.kind === 'done' ? { ...holder, signIn: step.signIn } : undefined;
}

export async function endSession(
  issuer: Issuer,
  session: Session,
  reason: 'logout' | 'other_user',
): Promise<void> {
  await endSessions(issuer, session.userId, [session.id], { reason, actor: actorOf(session) });
}

/**
 * The same user keeps the id of a live session, and the two requests of a double click, which
 * share `formId`, get the same one. An id whose session has ended in any way is never used again.
 */
async function sessionIdFor(
  issuer: Issuer,
  user: User,
  previous: Session | undefined,
  formId: string,
): Promise<string> {
  const { tenant, now } = issuer;
  // Its cookie may be revoked all the same, by the first request of a double click.
  const continues =
    previous?.userId === user.id &&
    previous.expiresAt > now &&
    previous.epochs.tenant >= tenant.epoch &&
    previous.epochs.user >= user.epoch;
  // No session expires within the period in which it began.
  const period = Math.floor(now / tenant.sessionSeconds);
  const inputs = [formId, user.id, tenant.epoch, user.epoch, period].join(' ');
  const id = continues
    ? previous.id
    : `s${derive(tenant.secret, 'session id', inputs).slice(0, 19)}`;
  return (await issuer.read(facts.revoked(id))) ? randomId() : id;
}

/** Every new proof brings a new cookie, so that a planted or stolen one gains nothing. */
async function issueCookie(
  visit: Visit,
  fields: Omit<Session, 'hash'>,
  replaced: Session | undefined,
): Promise<Session> {
  const { issuer } = visit;
  const cookie = randomSecret('session');
  const session = { ...fields, hash: digest(cookie) };
  const data = {
    session,
    replaces: replaced && { hash: replaced.hash, expiresAt: replaced.expiresAt },
  };
  await issuer.record({ type: 'grantlog.session.started.v1', data }, actorOf(session));
  visit.cookies.setSession(cookie, session.expiresAt - issuer.now);
  dropPendingProofs(visit);
  return session;
}

/** Takes a `SignIn`, so that no way in can skip the tenant's policy. */
export async function startSession(
  visit: Visit,
  { user, signIn }: Omit<SignedInUser, 'session'>,
  proofs: Proof[],
  formId: string,
): Promise<SignedInUser> {
  const { issuer } = visit;
  const { tenant, now } = issuer;
  const previous = await recordedSession(visit);
  const replaced = await ifLive(issuer, previous);
  if (replaced && replaced.userId !== user.id) await endSession(issuer, replaced, 'other_user');

  const fields = {
    id: await sessionIdFor(issuer, user, previous, formId),
    userId: user.id,
    authTime: provedAt(proofs, 'basic'),
    proofs,
    expiresAt: now + tenant.sessionSeconds,
    epochs: { tenant: tenant.epoch, user: user.epoch, issuer: tenant.issuerEpoch || undefined },
    domain: tenant.issuerDomain,
    browser: browserName(issuer.caller.userAgent),
  };
  return { user, signIn, session: await issueCookie(visit, fields, replaced) };
}

/** Gives a session more proofs. It keeps its id and its end. */
export async function stepUpSession(
  visit: Visit,
  signedIn: SignedInUser,
  proofs: Proof[],
): Promise<SignedInUser> {
  const { session } = signedIn;
  return { ...signedIn, session: await issueCookie(visit, { ...session, proofs }, session) };
}

/** A user's live sessions other than this one, the latest first. */
export async function otherSessions(issuer: Issuer, current: Session): Promise<Session[]> {
  return (await liveSessions(issuer, current.userId)).filter(({ id }) => id !== current.id);
}

/** What the forms of a signed-in user carry against CSRF. */
export function formTokenOf({ issuer }: Visit, session: Session): string {
  return derive(issuer.tenant.secret, 'session form', session.id);
}

export function requireFormToken(visit: Visit, session: Session): void {
  if (sameSecret(visit.parameters.get('csrf') ?? '', formTokenOf(visit, session))) return;
  const restart = `${visit.base}/account`;
  throw new EarlyAnswer(problemPage(visit.words, 'foreign', { restart }));
}
