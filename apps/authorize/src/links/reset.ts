import type { Answer, Visit } from '../browser/visit.ts';
import { encryptFlow } from '../flow/flow.ts';
import type { View } from '../views/layout.ts';
import { form, primaryButton, type FormError } from '../views/parts.ts';
import { knownEmail, postedBeginning, shownBeginning, type Beginning } from './first-page.ts';
import { footLink, formPage } from './form-page.ts';
import { requireOffer, urlInFlow } from './offers.ts';
import { sendLink } from './send.ts';
import { checkExistingEmail, emailField, typedEmail } from './typed-email.ts';

function resetPage(
  visit: Visit,
  beginning: Beginning,
  email = knownEmail(beginning),
  formError?: FormError,
): View {
  const { reset, backToSignIn } = visit.words.mail;
  const encryptedFlow = encryptFlow(visit, beginning.flow);
  const fields = [emailField(visit, { value: email, formError }), primaryButton(reset.send)];
  return formPage(reset, formError, [
    form(`${visit.base}/reset`, [['flow', encryptedFlow]], fields),
    footLink(urlInFlow(visit, '/sign-in', encryptedFlow), backToSignIn),
  ]);
}

export async function showReset(visit: Visit): Promise<Answer> {
  requireOffer(visit, 'resetPassword');
  return resetPage(visit, await shownBeginning(visit));
}

export async function askForReset(visit: Visit): Promise<Answer> {
  requireOffer(visit, 'resetPassword');
  const beginning = await postedBeginning(visit);
  const email = typedEmail(visit);
  const refused = (formError: FormError): Answer => resetPage(visit, beginning, email, formError);
  const formError = checkExistingEmail(visit, email);
  if (formError) return refused(formError);
  return sendLink(visit, { ...beginning, purpose: 'resetPassword', email }, refused);
}
