import type { Visit } from '../browser/visit.ts';
import type { DueStep } from '../flow/step-pages.ts';
import type { View } from '../views/layout.ts';
import { form, primaryButton, type FormError } from '../views/parts.ts';
import { footLink, formPage, stressed } from './form-page.ts';
import { urlInFlow } from './offers.ts';

export const VERIFY_STEP_PATH = '/sign-in/verify-email';

/** It is shown on GET, so the message waits for the button. */
export function verifyStepPage(visit: Visit, due: DueStep, formError?: FormError): View {
  const { verify, backToSignIn } = visit.words.mail;
  const { encryptedFlow, user } = due;
  const text = verify.text(stressed(user.email ?? ''));
  return formPage({ title: verify.title, text }, formError, [
    form(visit.base + VERIFY_STEP_PATH, [['flow', encryptedFlow]], primaryButton(verify.send)),
    footLink(urlInFlow(visit, '/sign-in', encryptedFlow), backToSignIn),
  ]);
}
