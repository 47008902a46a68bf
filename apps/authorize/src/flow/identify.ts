import type { Answer, Visit } from '../browser/visit.ts';
import { signInLinks } from '../links/offers.ts';
import { passkeyOffer } from '../passkeys/pages.ts';
import type { FormError } from '../views/parts.ts';
import { signInPage } from '../views/sign-in-page.ts';
import type { ConsentRequest } from './consent-request.ts';
import { encryptFlow, fromTheStart, type Flow } from './flow.ts';

const MAX_USERNAME = 320;

/** What was typed into the first page's field. */
export function typedUsername({ parameters }: Visit): string | undefined {
  return parameters.get('username')?.slice(0, MAX_USERNAME);
}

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
    passkey: passkeyOffer(visit, flow, filled?.formError),
    client: consentRequest?.client,
    forConsole: flow.purpose.kind === 'console',
    username: filled ? filled.username : consentRequest?.loginHint,
    formError: filled?.formError,
  });
}
