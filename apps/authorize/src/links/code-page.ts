import { codePath, LINK_PATHS, type LinkPurpose } from '@grantlog/accounts';
import type { Visit } from '../browser/visit.ts';
import { encryptFlow, type Flow } from '../flow/flow.ts';
import { codeField } from '../views/fields.ts';
import type { View } from '../views/layout.ts';
import { markup, type Markup } from '../views/markup.ts';
import { form, primaryButton, secondaryButton } from '../views/parts.ts';
import type { Fields, FormError } from '../views/parts.ts';
import { footLink, formPage, stressed } from './form-page.ts';
import { urlInFlow } from './offers.ts';
import { emailField } from './typed-email.ts';

export const resendPath = (purpose: LinkPurpose): string => `${LINK_PATHS[purpose]}/resend`;

/** The page on which a user asks for each kind of link. */
export const START_PATHS: Record<LinkPurpose, string> = {
  signUp: '/sign-up',
  invitation: '/account',
  resetPassword: '/reset',
  verifyEmail: '/account/email/verify',
  confirmNewEmail: '/account/email',
};

/** A flow that has asked for a link. */
export interface Waiting {
  flow: Flow;
  purpose: LinkPurpose;
  email: string;
}

function wayOut(visit: Visit, { flow, purpose }: Waiting, encryptedFlow: string): Markup {
  const { mail, account } = visit.words;
  const to = (path: string): string => urlInFlow(visit, path, encryptedFlow);
  const signIn = markup`<a href="${to('/sign-in')}">${mail.backToSignIn}</a>`;
  if (purpose === 'signUp' || purpose === 'resetPassword') {
    const other = markup`<a href="${to(START_PATHS[purpose])}">${mail.code.otherEmail}</a>`;
    return markup`<p class="footnote">${other} · ${signIn}</p>`;
  }
  return flow.progress
    ? footLink(to('/sign-in'), mail.backToSignIn)
    : footLink(`${visit.base}/account?ui_locales=${flow.language}`, account.back);
}

/** It reads the same whether or not anything was sent. */
export function waitingPage(visit: Visit, waiting: Waiting, formError?: FormError): View {
  const { words, base, parameters } = visit;
  const { code } = words.mail;
  const { flow, purpose, email } = waiting;
  const encryptedFlow = encryptFlow(visit, flow);
  const fields: Fields = [['flow', encryptedFlow]];
  const hedged = { resetPassword: code.maybeSent, confirmNewEmail: code.sentIfFree };
  const says =
    purpose === 'resetPassword' || purpose === 'confirmNewEmail' ? hedged[purpose] : code.sent;
  const codeError = formError?.field ? formError : undefined;
  return formPage({ title: code.title, text: says(stressed(email)) }, formError, [
    parameters.get('again') && markup`<p class="note good" role="status">${code.sentAgain}</p>`,
    form(base + codePath(purpose), fields, [
      codeField(words, { formError: codeError }),
      primaryButton(words.continue),
    ]),
    form(base + resendPath(purpose), fields, secondaryButton(code.again)),
    wayOut(visit, waiting, encryptedFlow),
  ]);
}

/** For a message that an admin sent. No browser waits for it, so its code needs the e-mail address. */
export function adminCodePage(
  visit: Visit,
  purpose: LinkPurpose,
  retry?: { email: string; formError: FormError },
): View {
  const { words, base } = visit;
  const { enter, fromAdmin } = words.mail.code;
  const formError = retry?.formError;
  const content = form(
    base + codePath(purpose),
    [['ui_locales', words.tag]],
    [
      emailField(visit, { value: retry?.email, formError }),
      codeField(words, { autofocus: false, formError }),
      primaryButton(words.continue),
    ],
  );
  return formPage({ title: enter, text: fromAdmin }, formError, content);
}

export function adminCodeLink({ base, words }: Visit, purpose: LinkPurpose): Markup {
  return footLink(`${base}${codePath(purpose)}?ui_locales=${words.tag}`, words.mail.code.haveOne);
}
