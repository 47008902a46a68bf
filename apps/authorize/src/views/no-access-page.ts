import type { User } from '@grantlog/accounts';
import type { Client } from '@grantlog/tenancy';
import { pageUrl, type Visit } from '../browser/visit.ts';
import type { ConsentDetails } from './consent-page.ts';
import type { View } from './layout.ts';
import { markup, named, type Content } from './markup.ts';
import { buttonLink } from './notices.ts';
import { form, personCard, returnLabel } from './parts.ts';

function notice(visit: Visit, heading: Content, user: User, more: Content): View {
  const { noAccess } = visit.words;
  return {
    title: noAccess.title,
    status: 403,
    body: markup`<h1>${heading}</h1>
<p class="quiet">${noAccess.text(named(visit.issuer.tenant.name))}</p>
<h2>${noAccess.signedInAs}</h2>
${personCard(user)}${more}`,
  };
}

export function noConsoleRolePage(visit: Visit, user: User, signInUrl: string | undefined): View {
  const { consoleHeading, otherAccount } = visit.words.noAccess;
  return notice(visit, consoleHeading, user, signInUrl && buttonLink(signInUrl, otherAccount));
}

/** Says that this account cannot use a client. */
export function noAccessNotice(visit: Visit, client: Client, user: User, more?: Content): View {
  return notice(visit, visit.words.noAccess.heading(named(client.name)), user, more);
}

/** The same while the request is open, with another account or the way back to choose from. */
export function noAccessPage(
  visit: Visit,
  { client, destination }: Omit<ConsentDetails, 'access'>,
  user: User,
  encryptedFlow: string,
): View {
  const { words, base } = visit;
  const signIn = pageUrl(visit, '/sign-in', [['flow', encryptedFlow]]);
  const back =
    'userCode' in destination ? words.noAccess.cancel : returnLabel(words, destination.redirectUri);
  const button = markup`<div class="actions"><button type="submit" name="decision" value="deny"><span>${back}</span></button></div>`;
  return noAccessNotice(visit, client, user, [
    signIn && buttonLink(signIn, words.noAccess.otherAccount),
    form(`${base}/consent`, [['flow', encryptedFlow]], button),
  ]);
}
