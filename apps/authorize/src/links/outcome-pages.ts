import { appUrlOf, type LinkPurpose } from '@grantlog/accounts';
import type { LinkApp, LinkFault } from '@grantlog/directory';
import type { Visit } from '../browser/visit.ts';
import type { View } from '../views/layout.ts';
import { buttonLink, noticePage } from '../views/notices.ts';
import { secondaryLink } from '../views/parts.ts';
import { adminCodeLink, START_PATHS } from './code-page.ts';
import { isOffered } from './offers.ts';

/** The kinds of link that an admin can send. */
export const ADMIN_PURPOSES: readonly LinkPurpose[] = [
  'invitation',
  'resetPassword',
  'verifyEmail',
];

const urlOf = ({ base, words }: Visit, path: string): string =>
  `${base}${path}?ui_locales=${words.tag}`;

export function faultPage(visit: Visit, purpose: LinkPurpose, fault: LinkFault): View {
  const { mail, signIn } = visit.words;
  const { dead, taken, off, refusals } = mail;
  const account = urlOf(visit, '/account');
  if (fault !== 'dead') {
    const notice = fault === 'taken' ? taken : { title: off.title, text: refusals.quota };
    return { ...noticePage(notice, buttonLink(account, signIn.title)), status: 409 };
  }
  const isInvitation = purpose === 'invitation';
  const text = isInvitation ? `${dead.text} ${dead.invitation}` : dead.text;
  const canAsk = !isInvitation && isOffered(visit, purpose);
  const page = noticePage({ title: dead.title, text }, [
    canAsk && buttonLink(urlOf(visit, START_PATHS[purpose]), dead.again),
    secondaryLink(account, signIn.title),
    ADMIN_PURPOSES.includes(purpose) && adminCodeLink(visit, purpose),
  ]);
  return { ...page, status: 410 };
}

/**
 * Leads to the app's own site, and not into the request that asked for the link: a stranger may
 * have made that request, and the app would refuse its answer in another browser.
 */
export async function donePage(
  visit: Visit,
  purpose: LinkPurpose,
  app: LinkApp | undefined,
): Promise<View> {
  const { done, goBack, toApp, toAccount } = visit.words.mail;
  const client = app && (await visit.issuer.client(app.clientId));
  const appUrl = client && appUrlOf(client, app.redirectUri);
  const wayBack = appUrl
    ? buttonLink(appUrl, toApp(client.name))
    : buttonLink(urlOf(visit, '/account'), toAccount);
  return noticePage({ title: done[purpose], text: goBack }, wayBack);
}
