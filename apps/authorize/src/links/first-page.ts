import type { Visit } from '../browser/visit.ts';
import { fromTheStart, startFlow } from '../flow/flow.ts';
import type { Position } from '../flow/position.ts';
import { openFlow } from '../flow/proceed.ts';

/** A flow that nobody has signed in to yet, and its request. */
export type Beginning = Pick<Position, 'flow' | 'request'>;

export async function postedBeginning(visit: Visit): Promise<Beginning> {
  const { flow, request } = await openFlow(visit);
  return { flow: fromTheStart(flow), request };
}

/** The flow that led to a page. A page that is opened by itself ends on the account page. */
export async function shownBeginning(visit: Visit): Promise<Beginning> {
  if (visit.parameters.get('flow') !== undefined) return postedBeginning(visit);
  return { flow: startFlow(visit, { kind: 'account' }), request: undefined };
}

export const knownEmail = ({ flow, request }: Beginning): string | undefined =>
  flow.mailed?.email ?? request?.loginHint;
