import { LINK_PATHS, type LinkPurpose } from '@grantlog/accounts';
import { derive, sameSecret } from '@grantlog/keys';
import { sessionHolder } from '../browser/sessions.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { checkNewPassword } from '../new-password.ts';
import { loginForPasswordManager, newPasswordField } from '../views/fields.ts';
import type { View } from '../views/layout.ts';
import { problemPage } from '../views/notices.ts';
import { form, personCard, primaryButton, type Fields, type FormError } from '../views/parts.ts';
import { agreement } from './agreement.ts';
import { adminCodePage } from './code-page.ts';
import { finish, requireLink, type Link } from './finish.ts';
import { formPage, stressed } from './form-page.ts';

/** Ties the form to its browser, or another site could have it accept a stranger's invitation. */
const formTokenOf = ({ issuer }: Visit, cookie: string): string =>
  derive(issuer.tenant.secret, 'link form', cookie);

export function linkUrl({ base, words }: Visit, { purpose, secret }: Link): string {
  const query = new URLSearchParams({ token: secret, ui_locales: words.tag });
  return `${base}${LINK_PATHS[purpose]}?${query}`;
}

async function linkPage(visit: Visit, link: Link, formError?: FormError): Promise<View> {
  const { words, base, cookies } = visit;
  const { purpose, secret, email, user, needsPassword } = link;
  const { opened } = words.mail;
  const { title, action } = opened[purpose];
  // An invitation says that it signs its user in, which it does not where someone else is.
  const { text } =
    opened[purpose === 'invitation' && (await sessionHolder(visit)) ? 'signUp' : purpose];
  const fields: Fields = [
    ['token', secret],
    ['csrf', formTokenOf(visit, cookies.bind())],
    ['ui_locales', words.tag],
  ];
  const label = user ? words.password.new : words.signIn.password;
  return formPage({ title, text: text(stressed(email)) }, formError, [
    purpose === 'confirmNewEmail' && user && personCard(user),
    form(base + LINK_PATHS[purpose], fields, [
      needsPassword && loginForPasswordManager(email),
      needsPassword && newPasswordField(words, { label, autofocus: true, formError }),
      primaryButton(action),
      !user && agreement(visit),
    ]),
  ]);
}

/** Mail scanners open every link, so this only asks. */
export async function showLink(visit: Visit, purpose: LinkPurpose): Promise<Answer> {
  const secret = visit.parameters.get('token');
  if (secret === undefined && purpose === 'invitation') return adminCodePage(visit, purpose);
  return linkPage(visit, await requireLink(visit, purpose, secret ?? ''));
}

export async function useLink(visit: Visit, purpose: LinkPurpose): Promise<Answer> {
  const { parameters, cookies } = visit;
  const link = await requireLink(visit, purpose, parameters.get('token') ?? '');
  const csrf = parameters.get('csrf') ?? '';
  if (!cookies.bindings.some((cookie) => sameSecret(csrf, formTokenOf(visit, cookie)))) {
    return problemPage(visit.words, 'foreign', { restart: linkUrl(visit, link) });
  }
  if (!link.needsPassword) return finish(visit, link);
  const formError = await checkNewPassword(visit, link.user ?? link);
  if (formError) return linkPage(visit, link, formError);
  return finish(visit, link, parameters.require('password'));
}
