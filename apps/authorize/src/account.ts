import { loginOf, MIN_PASSWORD_LENGTH, parsePassword, type User } from '@grantlog/accounts';
import type { Session } from '@grantlog/events';
import { Throttled } from '@grantlog/grants';
import { InputError } from '@grantlog/input';
import { checkPassword, endSessions, liftThrottle, type Issuer } from '@grantlog/issuer';
import { authorizedApps } from './authorized-apps.ts';
import { usualSpelling } from '@grantlog/keys';
import { actorOf, signedInUser, formTokenOf } from './browser/sessions.ts';
import {
  otherSessions,
  requireFormToken,
  startSession,
  type SignedInUser,
} from './browser/sessions.ts';
import type { Answer, Visit } from './browser/visit.ts';
import { startFlow } from './flow/flow.ts';
import { askToSignIn } from './flow/steps.ts';
import type { Words } from './language/english.ts';
import { accountPage } from './views/account-page.ts';
import { throttledFormError, type FormError } from './views/parts.ts';

type News = keyof Words['account']['done'];

async function present(
  visit: Visit,
  signedIn: SignedInUser,
  formError?: FormError,
): Promise<Answer> {
  const { issuer, words, parameters } = visit;
  return accountPage(visit, {
    ...signedIn,
    apps: await authorizedApps(issuer, signedIn.user.id),
    otherSessions: await otherSessions(issuer, signedIn.session),
    fields: [
      ['csrf', formTokenOf(visit, signedIn.session)],
      ['ui_locales', words.tag],
    ],
    news: new Map(Object.entries(words.account.done)).get(parameters.get('done') ?? ''),
    formError,
  });
}

const askToSignInFirst = (visit: Visit): Answer =>
  askToSignIn(visit, startFlow(visit, { kind: 'account' }));

export async function showAccount(visit: Visit): Promise<Answer> {
  const signedIn = await signedInUser(visit);
  return signedIn ? present(visit, signedIn) : askToSignInFirst(visit);
}

/** A form of the account page. It ends in a redirect, so that a reload repeats nothing. */
function accountForm(
  act: (visit: Visit, signedIn: SignedInUser) => Promise<News | FormError>,
): (visit: Visit) => Promise<Answer> {
  return async (visit) => {
    const signedIn = await signedInUser(visit);
    if (!signedIn) return askToSignInFirst(visit);
    requireFormToken(visit, signedIn.session);
    const outcome = await act(visit, signedIn);
    if (typeof outcome !== 'string') return present(visit, signedIn, outcome);
    return { location: `${visit.base}/account?done=${outcome}&ui_locales=${visit.words.tag}` };
  };
}

/** Ends the user's other sessions, or only the one that was chosen. */
async function endOthers(issuer: Issuer, current: Session, chosen?: string): Promise<News> {
  const others = (await otherSessions(issuer, current)).map(({ id }) => id);
  const ids = others.filter((id) => id === (chosen ?? id));
  await endSessions(issuer, current.userId, ids, {
    reason: 'account_page',
    actor: actorOf(current),
  });
  return 'ended';
}

export const revokeApp = accountForm(async ({ issuer, parameters }, { session }) => {
  const { tenant, platform } = issuer;
  const clientId = parameters.require('client_id');
  const origin = issuer.origin(actorOf(session));
  try {
    await platform.directory.withdrawConsent(tenant.id, session.userId, clientId, origin);
  } catch (error) {
    // There is no such consent, as after a second click or the client's deletion.
    if (!(error instanceof InputError)) throw error;
  }
  return 'revoked';
});

export const endOneSession = accountForm(({ issuer, parameters }, { session }) =>
  endOthers(issuer, session, parameters.require('session')),
);

export const endOtherSessions = accountForm(({ issuer }, { session }) =>
  endOthers(issuer, session),
);

async function passwordFormError(visit: Visit, user: User): Promise<FormError | undefined> {
  const { issuer, words, parameters } = visit;
  const chosen = parameters.get('new_password') ?? '';
  if (usualSpelling(chosen) !== usualSpelling(parameters.get('repeated_password') ?? '')) {
    return { text: words.account.differentPasswords };
  }
  try {
    parsePassword(chosen);
    const password = parameters.get('current_password') ?? '';
    const known = await checkPassword(issuer, { login: loginOf(user), password });
    return known?.id === user.id ? undefined : { text: words.account.wrongPassword };
  } catch (error) {
    if (error instanceof InputError) return { text: words.account.badLength(MIN_PASSWORD_LENGTH) };
    if (error instanceof Throttled) return throttledFormError(words, error.retryAfterSeconds);
    throw error;
  }
}

export const changePassword = accountForm(async (visit, { user, session }) => {
  const formError = await passwordFormError(visit, user);
  if (formError) return formError;

  const { issuer, parameters } = visit;
  // The change revokes them anyway. Ending each one sends its clients a back-channel logout.
  await endOthers(issuer, session);
  const changed = await issuer.platform.directory.changePassword(
    issuer.tenant.id,
    user.id,
    parameters.require('new_password'),
    issuer.origin(actorOf(session)),
  );
  await startSession(visit, changed, session.hash);
  await liftThrottle(issuer, changed);
  return 'changed';
});
