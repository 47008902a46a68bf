import type { Answer, Visit } from '../browser/visit.ts';
import { signInLinks } from '../links/offers.ts';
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
  const encryptedFlow = encryptFlow(visit, fromTheStart(flow));
  return signInPage(visit, {
    encryptedFlow,
    ...signInLinks(visit, flow, encryptedFlow),
    client: consentRequest?.client,
    forConsole: flow.purpose.kind === 'console',
    username: filled ? filled.username : consentRequest?.loginHint,
    formError: filled?.formError,
  });
}
