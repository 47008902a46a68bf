import type { Answer, Visit } from '../browser/visit.ts';
import { consentRequestOf } from '../flow/position.ts';
import { requireStep } from '../flow/proceed.ts';
import { sendLink } from './send.ts';
import { verifyStepPage } from './verify-step-page.ts';

export async function sendStepVerification(visit: Visit): Promise<Answer> {
  const due = await requireStep(visit, 'verify_email', 'email');
  const { flow, user } = due;
  const request = await consentRequestOf(visit, flow);
  return sendLink(
    visit,
    { flow, request, purpose: 'verifyEmail', email: user.email ?? '', user },
    (formError) => verifyStepPage(visit, due, formError),
  );
}
