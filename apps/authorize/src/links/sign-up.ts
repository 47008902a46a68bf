import type { Parameters } from '@grantlog/grants';
import type { Answer, Visit } from '../browser/visit.ts';
import { encryptFlow } from '../flow/flow.ts';
import { checkNewPassword } from '../new-password.ts';
import { newPasswordField } from '../views/fields.ts';
import type { View } from '../views/layout.ts';
import { markup } from '../views/markup.ts';
import { footnote, form, primaryButton, unverifiedBadge, type FormError } from '../views/parts.ts';
import { agreement } from './agreement.ts';
import { knownEmail, postedBeginning, shownBeginning, type Beginning } from './first-page.ts';
import { formPage, stressed } from './form-page.ts';
import { isOffered, requireOffer, urlInFlow } from './offers.ts';
import { sendLink } from './send.ts';
import { checkChosenEmail, emailField, typedEmail } from './typed-email.ts';

export function signUpPage(
  visit: Visit,
  beginning: Beginning,
  email = knownEmail(beginning),
  formError?: FormError,
): View {
  const { words, base } = visit;
  const { title, text, haveAccount } = words.mail.signUp;
  const client = beginning.request?.client;
  const purpose = client && [
    words.signIn.toClient(stressed(client.name)),
    unverifiedBadge(words, client),
  ];
  const encryptedFlow = encryptFlow(visit, beginning.flow);
  const signInUrl = urlInFlow(visit, '/sign-in', encryptedFlow);
  const fields = [
    emailField(visit, { value: email, formError }),
    newPasswordField(words, { label: words.signIn.password, formError }),
    primaryButton(words.signIn.signUp),
    agreement(visit),
  ];
  return formPage({ title, text: purpose ?? text }, formError, [
    form(`${base}/sign-up`, [['flow', encryptedFlow]], fields),
    footnote(markup`${haveAccount} <a href="${signInUrl}">${words.signIn.title}</a>`),
  ]);
}

/** Initiating User Registration §4.1. With sign-up off it is ignored, like any unknown prompt. */
export function asksToSignUp(visit: Visit, request: Parameters): boolean {
  return isOffered(visit, 'signUp') && (request.get('prompt') ?? '').split(' ').includes('create');
}

export async function showSignUp(visit: Visit): Promise<Answer> {
  requireOffer(visit, 'signUp');
  return signUpPage(visit, await shownBeginning(visit));
}

export async function signUp(visit: Visit): Promise<Answer> {
  requireOffer(visit, 'signUp');
  const beginning = await postedBeginning(visit);
  const email = typedEmail(visit);
  const refused = (formError: FormError): Answer => signUpPage(visit, beginning, email, formError);
  const formError = checkChosenEmail(visit, email) ?? (await checkNewPassword(visit, { email }));
  if (formError) return refused(formError);
  const password = visit.parameters.require('password');
  return sendLink(visit, { ...beginning, purpose: 'signUp', email, password }, refused);
}
