import { Refusal } from '@grantlog/grants';
import { hintNamesSession, logoutClientId } from '@grantlog/grants/authorization';
import { postLogoutLocation, redirectsUnasked } from '@grantlog/grants/authorization';
import { readIdTokenHint, type IdTokenHint } from '@grantlog/grants/token';
import { endSessions } from '@grantlog/issuer';
import { findClient } from '@grantlog/issuer/clients';
import { dropPendingProofs } from './browser/pending-proofs.ts';
import { leadToIssuer } from './browser/moved.ts';
import { resendWithCookies } from './browser/same-site.ts';
import { sessionHolder, endSession, formTokenOf, requireFormToken } from './browser/sessions.ts';
import { actorOf, recordedSession, type SessionHolder } from './browser/sessions.ts';
import type { Answer, Visit } from './browser/visit.ts';
import { logoutPage, logoutResultPage } from './views/logout-page.ts';

const CARRIED = ['id_token_hint', 'client_id', 'post_logout_redirect_uri', 'state'];

interface LogoutRequest {
  hint?: IdTokenHint | undefined;
  location?: string | undefined;
  /** Whether even a browser with no session may be sent to `location`. */
  trusted?: boolean;
}

async function readLogoutRequest({ issuer, parameters }: Visit): Promise<LogoutRequest> {
  const token = parameters.get('id_token_hint');
  const hint = token ? await readIdTokenHint(issuer, token, (id) => issuer.client(id)) : undefined;
  // The user can still sign out, but nothing else of such a request is acted on (§4).
  if (token && !hint) return {};

  const clientId = logoutClientId(parameters, hint);
  const client = clientId === undefined ? undefined : await findClient(issuer, clientId);
  if (!client && !hint && clientId !== undefined) {
    throw new Refusal('invalid_client', 'The client_id is unknown or disabled');
  }
  const location = postLogoutLocation(client, parameters);
  return { hint, location, trusted: client && redirectsUnasked(client, location ?? '') };
}

/** Ends the session that the hint names, which needs no cookie. True if it is this browser's. */
async function endHintedSession(visit: Visit, { hint }: LogoutRequest): Promise<boolean> {
  if (hint?.sessionId === undefined || visit.method === 'HEAD') return false;
  const own = await recordedSession(visit);
  const isOwn = own !== undefined && hintNamesSession(hint, own);
  const actor = isOwn ? actorOf(own) : ({ type: 'client', id: hint.clientId } as const);
  await endSessions(visit.issuer, hint.userId, [hint.sessionId], { reason: 'logout', actor });
  if (isOwn) visit.cookies.setSession('', 0);
  return isOwn;
}

/** The answer to a browser that has no session, or has none left. */
function finish(
  visit: Visit,
  { hint, location, trusted }: LogoutRequest,
  { usedInSession, confirmed }: { usedInSession: boolean; confirmed?: SessionHolder | undefined },
): Answer {
  dropPendingProofs(visit);
  if (location && (trusted || usedInSession)) return { location };
  // The session that such a hint was meant to name may well live on.
  const unproven = visit.parameters.get('id_token_hint') && hint?.sessionId === undefined;
  return logoutResultPage(visit, unproven && !confirmed ? 'nothingEnded' : 'done', location);
}

/** OpenID Connect RP-Initiated Logout 1.0 §2. */
export async function logout(visit: Visit): Promise<Answer> {
  const request = await readLogoutRequest(visit);
  // First, since a client's server that posts here follows no redirect.
  const usedInSession = await endHintedSession(visit, request);
  // The browser's own session, if it has one, is at the issuer.
  if (!visit.issuer.isCurrent) return leadToIssuer(visit, '/logout');
  const resend = resendWithCookies(visit, '/logout');
  if (resend) return resend;

  // A session that the hint does not name ends only when its user says so.
  const signedIn = await sessionHolder(visit);
  if (!signedIn) return finish(visit, request, { usedInSession });
  return logoutPage(visit, signedIn.user, [
    ['csrf', formTokenOf(visit, signedIn.session)],
    ['ui_locales', visit.words.tag],
    ...visit.parameters.entries().filter(([name]) => CARRIED.includes(name)),
  ]);
}

export async function confirmLogout(visit: Visit): Promise<Answer> {
  const confirmed = await sessionHolder(visit);
  if (confirmed) requireFormToken(visit, confirmed.session);
  const request = await readLogoutRequest(visit);
  const usedInSession = await endHintedSession(visit, request);
  if (confirmed && !usedInSession) {
    await endSession(visit.issuer, confirmed.session, 'logout');
    visit.cookies.setSession('', 0);
  }
  return finish(visit, request, { usedInSession, confirmed });
}
