import { isPurposeOn, type LinkPurpose } from '@grantlog/accounts';
import { canSendMail } from '@grantlog/tenancy';
import { EarlyAnswer, pageUrl, type Visit } from '../browser/visit.ts';
import type { Flow } from '../flow/flow.ts';
import { noticePage } from '../views/notices.ts';

export function isOffered({ issuer: { tenant } }: Visit, purpose: LinkPurpose): boolean {
  return canSendMail(tenant) && isPurposeOn(tenant.signIn, purpose);
}

export function requireOffer(visit: Visit, purpose: LinkPurpose): void {
  if (isOffered(visit, purpose)) return;
  throw new EarlyAnswer({ ...noticePage(visit.words.mail.off), status: 404 });
}

/** A page within a flow. If the flow is too long for a URL, that page begins one of its own. */
export function urlInFlow(visit: Visit, path: string, encryptedFlow: string): string {
  const { base, words } = visit;
  return (
    pageUrl(visit, path, [['flow', encryptedFlow]]) ?? `${base}${path}?ui_locales=${words.tag}`
  );
}

/** The links on the sign-in page. A new account would be no use to the console, or to confirm one. */
export function signInLinks(
  visit: Visit,
  { purpose }: Flow,
  encryptedFlow: string,
): Record<'resetUrl' | 'signUpUrl', string | undefined> {
  const needsOldAccount = purpose.kind === 'console' || ('recent' in purpose && purpose.recent);
  const offers = (wanted: LinkPurpose, path: string): string | undefined =>
    isOffered(visit, wanted) ? urlInFlow(visit, path, encryptedFlow) : undefined;
  return {
    resetUrl: offers('resetPassword', '/reset'),
    signUpUrl: needsOldAccount ? undefined : offers('signUp', '/sign-up'),
  };
}
