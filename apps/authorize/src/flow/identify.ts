import type { Answer, Visit } from '../browser/visit.ts';
import type { FormError } from '../views/parts.ts';
import { signInPage } from '../views/sign-in-page.ts';
import type { ConsentRequest } from './consent-request.ts';
import { encryptFlow, fromTheStart, type Flow } from './flow.ts';

/** The first page, on which any user can begin. */
export function askToSignIn(
  visit: Visit,
  flow: Flow,
  consentRequest?: ConsentRequest,
  filled?: { username: string | undefined; formError?: FormError },
): Answer {
  return signInPage(visit, {
    encryptedFlow: encryptFlow(visit, fromTheStart(flow)),
    client: consentRequest?.client,
    forConsole: flow.purpose.kind === 'console',
    username: filled ? filled.username : consentRequest?.loginHint,
    formError: filled?.formError,
  });
}
