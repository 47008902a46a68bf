import { loginOf, type User } from '@grantlog/accounts';
import { isLoopbackRedirect, isPrivateUseRedirect } from '@grantlog/grants/authorization';
import type { Client } from '@grantlog/tenancy';
import type { Words } from '../language/english.ts';
import { markup, named, type Content, type Markup } from './markup.ts';

// A flag or an accented letter can be several code points.
const LETTERS = new Intl.Segmenter();

export type Fields = readonly (readonly [string, string])[];

/** Why a form is shown again. */
export interface FormError {
  text: string;
  /** The name of the field at fault, which then shows the text. Absent if it is about the form. */
  field?: string;
  /** Set when the form was throttled. */
  retryAfterSeconds?: number;
}

export function throttledFormError(words: Words, retryAfterSeconds: number): FormError {
  return { text: words.tooManyTries(Math.ceil(retryAfterSeconds / 60)), retryAfterSeconds };
}

export function statusOf(formError: FormError | undefined): {
  status: number;
  retryAfterSeconds?: number | undefined;
} {
  if (!formError) return { status: 200 };
  const { retryAfterSeconds } = formError;
  return { status: retryAfterSeconds === undefined ? 400 : 429, retryAfterSeconds };
}

/** Goes above a form, for an error that none of its fields shows. */
export function formErrorNote(formError: FormError | undefined): Content {
  if (!formError || formError.field !== undefined) return undefined;
  return markup`<p class="note bad" id="form-error" role="alert">${formError.text}</p>`;
}

export function form(action: string, fields: Fields, content: Content): Markup {
  const hidden = fields.map(
    ([name, value]) => markup`<input type="hidden" name="${name}" value="${value}">`,
  );
  return markup`<form method="post" action="${action}">${hidden}${content}</form>`;
}

export function primaryButton(label: string): Markup {
  return markup`<div class="actions"><button type="submit" class="primary">${label}</button></div>`;
}

/** A further way to send a form. With `choice`, it adds that field and skips the browser's checks. */
export function secondaryButton(label: string, choice?: Fields[number]): Markup {
  const sends = choice && markup` name="${choice[0]}" value="${choice[1]}" formnovalidate`;
  return markup`<div class="actions"><button type="submit"${sends}>${label}</button></div>`;
}

export function secondaryLink(href: string, label: string, attributes?: Content): Markup {
  return markup`<div class="actions"${attributes}><a class="button" href="${href}">${label}</a></div>`;
}

export function divider({ or }: Words, attributes?: Content): Markup {
  return markup`<p class="divider"${attributes}>${or}</p>`;
}

/** A quiet line that closes a page, such as a link to another way in. */
export function footnote(content: Content): Markup {
  return markup`<p class="footnote">${content}</p>`;
}

export function badge(text: string, tone: 'good' | 'warning' | 'plain' = 'plain'): Markup {
  return markup` <span class="badge ${tone}">${text}</span>`;
}

export function firstLetterOf(name: string): string {
  const [first] = LETTERS.segment(name.trim());
  return first?.segment.toUpperCase() ?? '';
}

export function initialOf(name: string): Markup {
  return markup`<span class="initial" aria-hidden="true">${firstLetterOf(name)}</span>`;
}

export function personCard(user: User, action?: Content): Markup {
  const { name } = user;
  const login = loginOf(user);
  const loginLine = name !== undefined && markup`<small>${named(login)}</small>`;
  return markup`<div class="person">${initialOf(name ?? login)}
<div><strong>${named(name ?? login)}</strong>${loginLine}</div>${action}</div>`;
}

/**
 * The part of a URI that says who gets what is sent there. A host stays in Punycode, and stands
 * alone only for https. Any app can claim another scheme, whatever host follows it.
 */
export function placeOf(uri: string): Markup {
  const { protocol = '', host } = URL.parse(uri) ?? {};
  const web = protocol === 'https:' ? host : `${protocol}//${host}`;
  return markup`<strong>${isPrivateUseRedirect(uri) ? `${protocol}//` : web}</strong>`;
}

export function isOnDevice(uri: string): boolean {
  return isLoopbackRedirect(uri) || isPrivateUseRedirect(uri);
}

/** A scheme can be spelled like a host, so the words say which of the two it is. */
export function returnLabel(words: Words, uri: string): Markup {
  return (isOnDevice(uri) ? words.returnToApp : words.returnTo)(placeOf(uri));
}

export function unverifiedBadge(words: Words, { source }: Pick<Client, 'source'>): Content {
  return source !== 'tenant' && badge(words.unverified, 'warning');
}
