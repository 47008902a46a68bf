import type { Session } from '@grantlog/events';
import { endSessions, type Issuer } from '@grantlog/issuer';
import { actorOf, otherSessions } from '../browser/sessions.ts';
import type { Visit } from '../browser/visit.ts';
import type { Content, Markup } from '../views/markup.ts';
import { badge, form, secondaryButton, type Fields } from '../views/parts.ts';
import { dateOf, row, rowButton, rows } from '../views/rows.ts';
import { accountForm, type Account, type News } from './account.ts';

const MAX_SESSIONS_SHOWN = 20;

function sessionRow({ words, base }: Visit, account: Account, session: Session): Markup {
  const { unknownBrowser, signedInOn, thisBrowser, endSession } = words.account;
  const name = session.browser ?? unknownBrowser;
  const text = signedInOn(dateOf(words, session.authTime, 'short'));
  if (session === account.session) return row({ title: [name, badge(thisBrowser, 'good')], text });
  const fields: Fields = [...account.fields, ['session', session.id]];
  const button = rowButton(endSession, `${name}, ${text}`);
  return row({ title: name, text, controls: form(`${base}/account/end-session`, fields, button) });
}

export async function sessionsSection(visit: Visit, account: Account): Promise<Content> {
  const { issuer, words, base } = visit;
  const others = await otherSessions(issuer, account.session);
  const shown = [account.session, ...others.slice(0, MAX_SESSIONS_SHOWN)];
  const button = secondaryButton(words.account.endOthers);
  return [
    rows(shown.map((session) => sessionRow(visit, account, session))),
    others.length > 1 && form(`${base}/account/end-other-sessions`, account.fields, button),
  ];
}

/** Ends the user's other sessions, or only the one that was chosen. */
export async function endOthers(issuer: Issuer, current: Session, chosen?: string): Promise<News> {
  const others = (await otherSessions(issuer, current)).map(({ id }) => id);
  const ids = others.filter((id) => id === (chosen ?? id));
  await endSessions(issuer, current.userId, ids, {
    reason: 'account_page',
    actor: actorOf(current),
  });
  return 'ended';
}

export const endOneSession = accountForm(({ issuer, parameters }, { session }) =>
  endOthers(issuer, session, parameters.require('session')),
);

export const endOtherSessions = accountForm(({ issuer }, { session }) =>
  endOthers(issuer, session),
);
