import { loginOf, MIN_PASSWORD_LENGTH } from '@grantlog/accounts';
import type { Session } from '@grantlog/events';
import { mergePermissions, type Consent, type Permissions } from '@grantlog/grants';
import type { Client } from '@grantlog/tenancy';
import type { SignedInUser } from '../browser/sessions.ts';
import type { Visit } from '../browser/visit.ts';
import type { View } from './layout.ts';
import { markup, named, type Content, type Markup } from './markup.ts';
import { AUTOFOCUS, formErrorNote, form, personCard, primaryButton } from './parts.ts';
import { statusOf, unverifiedBadge, type FormError, type Fields } from './parts.ts';
import { apiName, permissionList } from './permission-list.ts';

const MAX_SESSIONS_SHOWN = 20;

export interface AuthorizedApp {
  client: Pick<Client, 'id' | 'name' | 'source'>;
  /** Absent for an app that has only tokens from an exchange. */
  consent: Consent | undefined;
}

export interface Account extends SignedInUser {
  apps: AuthorizedApp[];
  otherSessions: Session[];
  /** The hidden fields of every form. */
  fields: Fields;
  news: string | undefined;
  formError: FormError | undefined;
}

function dateOf({ words }: Visit, seconds: number, timeStyle?: 'short'): string {
  const options = { dateStyle: 'medium', timeStyle, timeZone: 'UTC' } as const;
  return new Date(seconds * 1000).toLocaleString(words.tag, options) + (timeStyle ? ' UTC' : '');
}

/** What the app was once given outside these permissions. It may still hold tokens for that. */
function earlierNote({ words, issuer }: Visit, consent: Consent, held: Permissions): Content {
  const scopes = new Set([held, ...held.apis].flatMap((it) => it.scopes));
  const names = [
    ...consent.scopes.filter((name) => !scopes.has(name)),
    ...consent.resources
      .filter((resource) => !held.apis.some((api) => api.resource === resource))
      .map((resource) => apiName(issuer.tenant, resource)),
  ];
  return names.length > 0 && markup`<small>${words.account.earlier} ${names.join(', ')}</small>`;
}

function consentDetails(visit: Visit, consent: Consent): Markup {
  const { words, issuer } = visit;
  const held = mergePermissions(consent.allowed, consent.implied);
  return markup`<small>${words.account.allowedOn(dateOf(visit, consent.updatedAt))}</small>
${permissionList(words, issuer.tenant, held)}
${earlierNote(visit, consent, held)}`;
}

function appRow(visit: Visit, fields: Fields, { client, consent }: AuthorizedApp): Markup {
  const { words, base } = visit;
  const { exchanges, revoke } = words.account;
  const button = markup`<button type="submit" aria-label="${revoke}: ${client.name}">${revoke}</button>`;
  return markup`<li><div>
<h3>${named(client.name)}${unverifiedBadge(words, client)}</h3>
${consent ? consentDetails(visit, consent) : markup`<small>${exchanges}</small>`}
</div>${form(`${base}/account/revoke`, [...fields, ['client_id', client.id]], button)}</li>`;
}

function sessionRow(visit: Visit, account: Account, session: Session): Markup {
  const { unknownBrowser, signedInOn, thisBrowser, endSession } = visit.words.account;
  const name = session.browser ?? unknownBrowser;
  const since = signedInOn(dateOf(visit, session.authTime, 'short'));
  const button = markup`<button type="submit" aria-label="${endSession}: ${name}, ${since}">${endSession}</button>`;
  const fields: Fields = [...account.fields, ['session', session.id]];
  const aside =
    session === account.session
      ? markup`<span class="badge good">${thisBrowser}</span>`
      : form(`${visit.base}/account/end-session`, fields, button);
  return markup`<li><div><h3>${name}</h3><small>${since}</small></div>${aside}</li>`;
}

function sessionSection(visit: Visit, account: Account): Markup {
  const { sessions, endOthers } = visit.words.account;
  const { session, otherSessions, fields } = account;
  const shown = [session, ...otherSessions.slice(0, MAX_SESSIONS_SHOWN)];
  const button = markup`<div class="actions"><button type="submit">${endOthers}</button></div>`;
  return markup`<section><h2>${sessions}</h2>
<ul class="rows">${shown.map((it) => sessionRow(visit, account, it))}</ul>
${otherSessions.length > 1 && form(`${visit.base}/account/end-other-sessions`, fields, button)}
</section>`;
}

function passwordSection({ words, base }: Visit, { user, fields, formError }: Account): Markup {
  const { account } = words;
  // The hidden login tells a password manager which entry to update.
  const inputs = markup`<input type="text" autocomplete="username" value="${loginOf(user)}" hidden>
<label for="current_password">${account.currentPassword}</label>
<input id="current_password" name="current_password" type="password" autocomplete="current-password" required${formError && [AUTOFOCUS, markup` aria-describedby="form-error"`]}>
<label for="new_password">${account.newPassword}</label>
<input id="new_password" name="new_password" type="password" autocomplete="new-password" minlength="${String(MIN_PASSWORD_LENGTH)}" aria-describedby="rule" required>
<small id="rule">${account.passwordRule(MIN_PASSWORD_LENGTH)}</small>
<label for="repeated_password">${account.repeatPassword}</label>
<input id="repeated_password" name="repeated_password" type="password" autocomplete="new-password" required>
${primaryButton(account.changePassword)}`;
  return markup`<section><h2>${account.password}</h2>
<p class="quiet">${account.passwordEffect}</p>
${formErrorNote(formError)}
<div class="narrow">${form(`${base}/account/password`, fields, inputs)}</div>
</section>`;
}

export function accountPage(visit: Visit, account: Account): View {
  const { words, base } = visit;
  const { user, apps, fields, news, formError } = account;
  const signOut = markup`<button type="submit">${words.logout.title}</button>`;
  const rows = markup`<ul class="rows">${apps.map((app) => appRow(visit, fields, app))}</ul>`;
  return {
    title: words.account.title,
    wide: true,
    ...statusOf(formError),
    body: markup`<h1>${words.account.title}</h1>
${news && markup`<p class="note good" role="status">${news}</p>`}
${personCard(user, form(`${base}/logout/confirm`, fields, signOut))}
<section><h2>${words.account.apps}</h2>
${apps.length > 0 ? rows : markup`<p class="quiet">${words.account.noApps}</p>`}
</section>
${sessionSection(visit, account)}
${user.hasPassword && passwordSection(visit, account)}`,
  };
}
