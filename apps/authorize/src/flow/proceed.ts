import { isFirstFactor } from '@grantlog/accounts';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { returnToConsole } from '../console/ticket.ts';
import type { ConsentRequest } from './consent-request.ts';
import { askUser, candidateOf } from './consent.ts';
import { flowError, readFlow, returnUrl, type Flow } from './flow.ts';
import { consentRequestOf, positionOf, type Position } from './position.ts';
import { dueStepAt, whenSignedIn } from './present.ts';
import type { DueStep, MiddleStep, StepMethod } from './step-pages.ts';

function proceedFrom(visit: Visit, position: Position): Promise<Answer> {
  const { flow, request, proofs } = position;
  return whenSignedIn(visit, position, async (signedIn) => {
    const { purpose } = flow;
    if (purpose.kind === 'console')
      return returnToConsole(visit, flow, purpose.challenge, signedIn);
    if (!request) return { location: returnUrl(visit, flow) };
    const candidate = await candidateOf(visit, request, signedIn);
    const signedInNow = proofs.some((proof) => proof.inThisFlow && isFirstFactor(proof));
    const answer = await request.answerUnasked(candidate, signedInNow);
    return answer ?? askUser(visit, flow, request, candidate);
  });
}

/** The page of the step that is due, or the flow's answer. `request` saves loading it again. */
export async function proceed(visit: Visit, flow: Flow, request?: ConsentRequest): Promise<Answer> {
  const loaded = request ?? (await consentRequestOf(visit, flow));
  return proceedFrom(visit, await positionOf(visit, flow, loaded));
}

/** The flow in a form, and its request, which is still unanswered. */
export async function openFlow(visit: Visit): Promise<Pick<Position, 'flow' | 'request'>> {
  const flow = readFlow(visit);
  const request = await consentRequestOf(visit, flow);
  if (await request?.isFinished()) throw flowError(visit, flow, 'answered');
  return { flow, request };
}

export async function showStep(visit: Visit): Promise<Answer> {
  const { flow, request } = await openFlow(visit);
  return proceed(visit, flow, request);
}

/**
 * For the handler of a step's form: who is being signed in. Unless this very step is due for the
 * user whom the form was shown to, the request ends with the one that is.
 */
export async function requireStep(
  visit: Visit,
  kind: MiddleStep['kind'],
  method: StepMethod,
): Promise<DueStep> {
  const { flow, request } = await openFlow(visit);
  const position = await positionOf(visit, flow, request);
  const { claimant, step } = position;
  if (claimant && claimant.user.id === flow.progress?.userId && step.kind === kind) {
    const due = dueStepAt(visit, position, claimant.user, step);
    if (due.methods.includes(method)) return due;
  }
  throw new EarlyAnswer(await proceedFrom(visit, position));
}
