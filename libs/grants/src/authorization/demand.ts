import type { Demand, Step } from '@grantlog/accounts';
import type { Client } from '@grantlog/tenancy';
import { Refusal } from '../refusal.ts';
import type { AuthorizationRequest } from './request.ts';

/** Whether the request can be answered for this user (Core §3.1.2.2, §5.5.1). */
export function acceptsUser(
  { subjects }: Pick<AuthorizationRequest, 'subjects'>,
  userId: string,
  hintedUserId: string | undefined,
): boolean {
  return (hintedUserId ?? userId) === userId && (subjects?.includes(userId) ?? true);
}

/** What a request asks of the sign-in (OpenID Connect Core §3.1.2.1, §5.5.1.1). */
export function demandOf(
  client: Client,
  request: AuthorizationRequest,
  hintedUserId: string | undefined,
): Demand {
  const { prompt, maxAge, acr, acrValues } = request;
  const isAfresh = prompt.includes('login') || prompt.includes('select_account');
  return {
    secondFactor: client.requireSecondFactor,
    acrValues: acr && (acr.essential || acrValues.length === 0) ? acr.values : acrValues,
    essential: acr?.essential,
    maxAge: isAfresh ? 0 : maxAge,
    silent: prompt.includes('none'),
    acceptsUser: (userId) => acceptsUser(request, userId, hintedUserId),
  };
}

const SILENT_ERRORS = {
  identify: ['login_required', 'The user must sign in'],
  second_factor: ['login_required', 'The user must give a second factor'],
  enrol: ['interaction_required', 'The user must set up a second factor'],
  verify_email: ['interaction_required', 'The user must verify their e-mail address'],
  refuse: ['interaction_required', 'The user cannot finish signing in without an administrator'],
} as const;

/** The error that the client gets in place of a step's page, if any (Core §3.1.2.6). */
export function stepRefusal({ silent }: Demand, step: Step): Refusal | undefined {
  if (step.kind === 'refuse' && step.reason === 'other_user') {
    const description = 'The user who signed in is not the one that the request names';
    return new Refusal('login_required', description);
  }
  if (step.kind === 'refuse' && step.reason === 'unmet_acr') {
    const description = 'No way of signing in that is open to the user reaches the essential acr';
    return new Refusal('unmet_authentication_requirements', description);
  }
  if (!silent || step.kind === 'done') return undefined;
  const [code, description] = SILENT_ERRORS[step.kind];
  return new Refusal(code, description);
}
