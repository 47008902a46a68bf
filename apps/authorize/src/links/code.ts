import type { LinkPurpose } from '@grantlog/accounts';
import type { LinkOrder } from '@grantlog/directory';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { flowError } from '../flow/flow.ts';
import type { ConsentRequest } from '../flow/consent-request.ts';
import { openFlow, proceed } from '../flow/proceed.ts';
import type { FormError } from '../views/parts.ts';
import { adminCodePage, waitingPage, type Waiting } from './code-page.ts';
import { finish, requireLink } from './finish.ts';
import { linkUrl } from './opened.ts';
import { ADMIN_PURPOSES } from './outcome-pages.ts';
import { askerIdOf, sendLink, waitError } from './send.ts';
import { countForCaller } from './throttle.ts';
import { checkExistingEmail, typedEmail } from './typed-email.ts';

async function requireWaiting(
  visit: Visit,
  purpose: LinkPurpose,
): Promise<Waiting & { request: ConsentRequest | undefined }> {
  const { flow, request } = await openFlow(visit);
  if (flow.mailed?.purpose !== purpose) throw flowError(visit, flow, 'foreign');
  if (purpose === 'verifyEmail' && flow.progress) {
    // The link may have been opened in another browser meanwhile.
    const { tenant, platform } = visit.issuer;
    const user = await platform.directory.loadUser(tenant.id, flow.progress.userId);
    if (user?.emailVerified) throw new EarlyAnswer(await proceed(visit, flow, request));
  }
  return { flow, request, purpose, email: flow.mailed.email };
}

const isFromAdmin = ({ parameters }: Visit, purpose: LinkPurpose): boolean =>
  parameters.get('flow') === undefined && ADMIN_PURPOSES.includes(purpose);

export async function showCodePage(visit: Visit, purpose: LinkPurpose): Promise<Answer> {
  if (isFromAdmin(visit, purpose)) return adminCodePage(visit, purpose);
  return waitingPage(visit, await requireWaiting(visit, purpose));
}

async function tryCode(
  visit: Visit,
  typed: { purpose: LinkPurpose; email: string; askerId: string | undefined },
  refused: (formError: FormError) => Answer,
): Promise<Answer> {
  const { issuer, parameters } = visit;
  const { tooMany, wrong } = visit.words.mail.code;
  const wait = await countForCaller(issuer, 'code');
  if (wait > 0) return refused(waitError(tooMany, wait));
  const code = parameters.get('code') ?? '';
  const check = await issuer.platform.directory.links.checkCode(issuer.tenant.id, {
    ...typed,
    code,
  });
  if ('refused' in check) return refused({ field: 'code', text: wrong });
  if ('retryAfterSeconds' in check) return refused(waitError(tooMany, check.retryAfterSeconds));
  const link = await requireLink(visit, typed.purpose, check.secret);
  return link.needsPassword ? { location: linkUrl(visit, link) } : finish(visit, link);
}

export async function enterCode(visit: Visit, purpose: LinkPurpose): Promise<Answer> {
  if (isFromAdmin(visit, purpose)) {
    const email = typedEmail(visit);
    const refused = (formError: FormError): Answer =>
      adminCodePage(visit, purpose, { email, formError });
    const formError = checkExistingEmail(visit, email);
    if (formError) return refused(formError);
    return tryCode(visit, { purpose, email, askerId: undefined }, refused);
  }
  const waiting = await requireWaiting(visit, purpose);
  const typed = { purpose, email: waiting.email, askerId: askerIdOf(waiting.flow) };
  return tryCode(visit, typed, (formError) => waitingPage(visit, waiting, formError));
}

export async function resend(visit: Visit, purpose: LinkOrder['purpose']): Promise<Answer> {
  const waiting = await requireWaiting(visit, purpose);
  return sendLink(visit, { ...waiting, purpose, again: true }, (formError) =>
    waitingPage(visit, waiting, formError),
  );
}
