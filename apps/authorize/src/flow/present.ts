import { loginOf, type User } from '@grantlog/accounts';
import type { SignedInUser } from '../browser/sessions.ts';
import { pageUrl, type Answer, type Visit } from '../browser/visit.ts';
import { cannotSignInPage, type Obstacle } from '../views/cannot-sign-in-page.ts';
import { settle } from './claimant.ts';
import { encryptFlow, fromTheStart } from './flow.ts';
import { askToSignIn } from './identify.ts';
import type { Position } from './position.ts';
import { stepUrl, type DueStep, type MiddleStep } from './step-pages.ts';
import { pageOf } from './step-table.ts';

export function dueStepAt(visit: Visit, position: Position, user: User, step: MiddleStep): DueStep {
  const flow = { ...position.flow, shown: undefined };
  const client = position.request?.client;
  return { ...step, flow, encryptedFlow: encryptFlow(visit, flow), user, client };
}

function cannotSignIn(visit: Visit, { flow }: Position, obstacle: Obstacle): Answer {
  const encrypted = encryptFlow(visit, fromTheStart(flow));
  return cannotSignInPage(visit, obstacle, pageUrl(visit, '/sign-in', [['flow', encrypted]]));
}

async function presentStep(visit: Visit, position: Position): Promise<Answer> {
  const { flow, request, claimant, step } = position;
  if (!claimant || step.kind === 'identify' || step.kind === 'done') {
    const again = !request && claimant ? { username: loginOf(claimant.user) } : undefined;
    return askToSignIn(visit, flow, request, again);
  }

  const offered = step.kind === 'refuse' ? [] : step.methods;
  const chosen = offered.find((method) => method === visit.parameters.all('method')[0]);
  // After a redirect, Back and reload do not post a password or a code again (RFC 9700 §4.12).
  const location =
    visit.method === 'POST' &&
    stepUrl(visit, encryptFlow(visit, { ...flow, shown: undefined }), chosen);
  if (location) return { location };
  const method = chosen ?? offered[0];
  if (step.kind === 'refuse' || !method) {
    const lacksMail = step.kind === 'refuse' && step.reason === 'no_mail_server';
    return cannotSignIn(visit, position, lacksMail ? 'noMail' : 'noFactor');
  }
  return pageOf(step.kind, method)(visit, dueStepAt(visit, position, claimant.user, step));
}

/** Goes on with the signed-in user once no step is left. Until then, answers with that step. */
export async function whenSignedIn(
  visit: Visit,
  position: Position,
  goOn: (signedIn: SignedInUser) => Promise<Answer>,
): Promise<Answer> {
  const { flow, request, claimant, step } = position;
  if (claimant && step.kind === 'done') {
    return goOn(await settle(visit, claimant, step.signIn, { formId: flow.id }));
  }
  return (await request?.answerInsteadOf(step)) ?? presentStep(visit, position);
}
