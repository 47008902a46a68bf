import type { User } from '@grantlog/accounts';
import { Throttled } from '@grantlog/grants';
import { checkPassword } from '@grantlog/issuer';
import type { Answer, Visit } from '../browser/visit.ts';
import { throttledFormError, type FormError } from '../views/parts.ts';
import { fromTheStart, readFlow } from './flow.ts';
import { askToSignIn, typedUsername } from './identify.ts';
import { withProof } from './new-proof.ts';
import { consentRequestOf } from './position.ts';
import { openFlow } from './proceed.ts';

export async function showSignIn(visit: Visit): Promise<Answer> {
  if (visit.parameters.get('flow') === undefined) return { location: `${visit.base}/account` };
  const flow = readFlow(visit);
  return askToSignIn(visit, flow, await consentRequestOf(visit, flow));
}

async function identify(
  { issuer, words, parameters }: Visit,
  login: string | undefined,
  clientId: string | undefined,
): Promise<User | FormError> {
  const password = parameters.get('password');
  if (login === undefined || password === undefined) return { text: words.signIn.incomplete };
  try {
    const user = await checkPassword(issuer, { login, password, clientId });
    return user ?? { text: words.signIn.refused };
  } catch (error) {
    if (error instanceof Throttled) return throttledFormError(words, error.retryAfterSeconds);
    throw error;
  }
}

export async function signIn(visit: Visit): Promise<Answer> {
  const { flow, request } = await openFlow(visit);
  const username = typedUsername(visit);
  const user = await identify(visit, username, request?.client.id);
  if ('text' in user) return askToSignIn(visit, flow, request, { username, formError: user });
  return withProof(visit, fromTheStart(flow), user, { method: 'password' });
}
