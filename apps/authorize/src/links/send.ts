import { codePath } from '@grantlog/accounts';
import { LinkRefusal, type LinkApp, type LinkOrder } from '@grantlog/directory';
import type { Actor } from '@grantlog/events';
import { digest } from '@grantlog/keys';
import { pageUrl, type Answer, type Visit } from '../browser/visit.ts';
import { carryFlow } from '../flow/carried-flow.ts';
import type { ConsentRequest } from '../flow/consent-request.ts';
import { encryptFlow, type Flow } from '../flow/flow.ts';
import type { Words } from '../language/english.ts';
import type { FormError } from '../views/parts.ts';
import { waitingPage } from './code-page.ts';
import { countLinkRequest } from './throttle.ts';

interface Asking extends Pick<LinkOrder, 'purpose' | 'email' | 'password' | 'user'> {
  flow: Flow;
  request?: ConsentRequest | undefined;
  /** Repeats the flow's last request. */
  again?: boolean;
}

export const askerIdOf = ({ id }: Flow): string => digest(`link asker ${id}`);

export function waitError(text: (minutes: number) => string, seconds: number): FormError {
  return { text: text(Math.ceil(seconds / 60)), retryAfterSeconds: seconds };
}

function formErrorOf({ mail: { refusals } }: Words, refusal: LinkRefusal): FormError {
  const { reason, retryAfterSeconds } = refusal;
  if (reason === 'too_many') return waitError(refusals.tooMany, retryAfterSeconds);
  return reason === 'full'
    ? waitError(refusals.busy, retryAfterSeconds)
    : { text: refusals[reason] };
}

function appOf(request: ConsentRequest | undefined): LinkApp | undefined {
  if (!request || !('redirectUri' in request.destination)) return undefined;
  return { clientId: request.client.id, redirectUri: request.destination.redirectUri };
}

/** Asks for a link, and leads to the page that waits for its code. `refused` shows why not. */
export async function sendLink(
  visit: Visit,
  { flow, request, again, ...asked }: Asking,
  refused: (formError: FormError) => Answer,
): Promise<Answer> {
  const { issuer, words, cookies } = visit;
  const { purpose, email, user } = asked;
  const wait = await countLinkRequest(issuer, purpose);
  if (wait > 0) return refused(waitError(words.mail.refusals.busy, wait));

  const order: LinkOrder = {
    ...asked,
    issuerUrl: issuer.currentUrl,
    language: words.tag,
    asker: { id: askerIdOf(flow), browser: digest(cookies.bind()), flow: carryFlow(visit, flow) },
    app: appOf(request),
  };
  const actor: Actor = user ? { type: 'user', id: user.id } : { type: 'anonymous' };
  try {
    const { links } = issuer.platform.directory;
    await links[again ? 'resend' : 'send'](issuer.tenant.id, order, issuer.origin(actor));
  } catch (error) {
    if (error instanceof LinkRefusal) return refused(formErrorOf(words, error));
    throw error;
  }

  const waiting = { ...flow, mailed: { purpose, email } };
  const query: [string, string][] = [['flow', encryptFlow(visit, waiting)]];
  // After a redirect, a reload sends no second message.
  const location = pageUrl(visit, codePath(purpose), again ? [...query, ['again', '1']] : query);
  return location ? { location } : waitingPage(visit, { flow: waiting, purpose, email });
}
