import { loginOf, type User } from '@grantlog/accounts';
import { isLoopbackRedirect, isPrivateUseRedirect } from '@grantlog/grants/authorization';
import type { Client } from '@grantlog/tenancy';
import type { Words } from '../language/english.ts';
import { markup, named, type Content, type Markup } from './markup.ts';

export type Fields = readonly (readonly [string, string])[];

/** Why a form is shown again. */
export interface FormError {
  text: string;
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

export function formErrorNote(formError: FormError | undefined): Content {
  return (
    formError && markup`<p class="note bad" id="form-error" role="alert">${formError.text}</p>`
  );
}

export const INVALID = markup` aria-invalid="true" aria-describedby="form-error"`;
export const AUTOFOCUS = markup` autofocus`;

export function form(action: string, fields: Fields, content: Content): Markup {
  const hidden = fields.map(
    ([name, value]) => markup`<input type="hidden" name="${name}" value="${value}">`,
  );
  return markup`<form method="post" action="${action}">${hidden}${content}</form>`;
}

export function primaryButton(label: string): Markup {
  return markup`<div class="actions"><button type="submit" class="primary">${label}</button></div>`;
}

export function initialOf(name: string): Markup {
  const [first] = name.trim();
  return markup`<span class="initial" aria-hidden="true">${first?.toUpperCase()}</span>`;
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
  return source !== 'tenant' && markup` <span class="badge warning">${words.unverified}</span>`;
}
