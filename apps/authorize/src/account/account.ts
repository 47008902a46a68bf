import type { Owner } from '@grantlog/directory';
import { InputError } from '@grantlog/input';
import { actorOf, formTokenOf, requireFormToken, signedInUser } from '../browser/sessions.ts';
import type { SignedInUser } from '../browser/sessions.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { signInToAccount } from '../flow/account-access.ts';
import type { Words } from '../language/english.ts';
import type { View } from '../views/layout.ts';
import { markup, type Content } from '../views/markup.ts';
import { formErrorNote, statusOf, type Fields, type FormError } from '../views/parts.ts';

/** What the account page says has just been done. */
export type News = keyof Words['account']['done'];

export interface Account extends SignedInUser {
  /** The hidden fields of every form. */
  fields: Fields;
  /** Why the password form, which is on the account page itself, is shown again. */
  formError?: FormError;
}

/** A section of the account page, or a row of one. It is left out if it gives nothing. */
export type AccountPart = (visit: Visit, account: Account) => Content | Promise<Content>;

type Handler = (visit: Visit) => Promise<Answer>;

/** The URL of the account page or of a page under it, in the present language. */
export function accountUrl({ base, words }: Visit, path = ''): string {
  return `${base}/account${path}?ui_locales=${words.tag}`;
}

export function ownerOf({ issuer, words }: Visit, { user, session }: Account): Owner {
  const author = issuer.origin(actorOf(session));
  return { tenantId: issuer.tenant.id, user, author, language: words.tag };
}

/** A page for whoever is signed in. Anyone else is asked to sign in. */
export function accountPage(
  show: (visit: Visit, account: Account) => Answer | Promise<Answer>,
): Handler {
  return async (visit) => {
    const signedIn = await signedInUser(visit);
    if (!signedIn) return signInToAccount(visit);
    const fields: Fields = [
      ['csrf', formTokenOf(visit, signedIn.session)],
      ['ui_locales', visit.words.tag],
    ];
    return show(visit, { ...signedIn, fields });
  };
}

/** A form of such a page. News ends in a redirect, so that a reload repeats nothing. */
export function accountForm(
  act: (visit: Visit, account: Account) => Promise<News | Answer>,
): Handler {
  return accountPage(async (visit, account) => {
    requireFormToken(visit, account.session);
    const outcome = await act(visit, account).catch((error: unknown) => {
      // The user, their session or what the form names went while it was being handled.
      if (!(error instanceof InputError) || error.code !== 'NOT_FOUND') throw error;
      return { location: accountUrl(visit) };
    });
    if (typeof outcome !== 'string') return outcome;
    return { location: `${visit.base}/account?done=${outcome}&ui_locales=${visit.words.tag}` };
  });
}

/** A task that is too long for a row: a page of its own, with the way back. */
export function taskPage(
  visit: Visit,
  task: { title: string; text?: Content; formError?: FormError | undefined },
  content: Content,
): View {
  const { title, text, formError } = task;
  return {
    title,
    ...statusOf(formError),
    body: markup`<h1>${title}</h1>
${text && markup`<p class="quiet">${text}</p>`}
${formErrorNote(formError)}
${content}
<p class="footnote"><a href="${accountUrl(visit)}">${visit.words.account.back}</a></p>`,
  };
}
