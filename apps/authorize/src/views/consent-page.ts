import type { User } from '@grantlog/accounts';
import { permissionsOf, type AskedAccess } from '@grantlog/grants';
import type { Client } from '@grantlog/tenancy';
import { pageUrl, type Visit } from '../browser/visit.ts';
import type { Words } from '../language/english.ts';
import type { View } from './layout.ts';
import { markup, named, type Content } from './markup.ts';
import { form, isOnDevice, personCard, placeOf } from './parts.ts';
import { permissionList } from './permission-list.ts';

/** Who asks for what, and where the answer goes. */
export interface ConsentDetails {
  client: Client;
  access: AskedAccess;
  destination: { redirectUri: string } | { userCode: string };
}

function warning({ words, issuer }: Visit, client: Client): Content {
  if (client.source === 'tenant') return undefined;
  const { unverified, publishedBy } = words.consent;
  const publisher = client.source === 'metadata_document' && publishedBy(placeOf(client.id));
  return markup`<p class="note warning"><strong>${words.unverified}</strong><br>
${unverified(named(issuer.tenant.name))} ${publisher}</p>`;
}

function destinationNote({ consent }: Words, destination: ConsentDetails['destination']): Content {
  if ('userCode' in destination) {
    return markup`<p>${consent.checkCode}</p><p class="note code">${destination.userCode}</p>`;
  }
  const uri = destination.redirectUri;
  return markup`<small>${(isOnDevice(uri) ? consent.sentToApp : consent.sentTo)(placeOf(uri))}</small>`;
}

export function consentPage(
  visit: Visit,
  details: ConsentDetails,
  user: User,
  encryptedFlow: string,
): View {
  const { words, issuer, base } = visit;
  const { consent } = words;
  const { client, access } = details;
  const signIn = pageUrl(visit, '/sign-in', [['flow', encryptedFlow]]);
  const buttons = markup`<div class="actions">
<button type="submit" name="decision" value="deny">${consent.deny}</button>
<button type="submit" name="decision" value="allow" class="primary">${consent.allow}</button>
</div>`;
  return {
    title: consent.title,
    body: markup`<h1>${consent.heading(named(client.name))}</h1>
${warning(visit, client)}
${personCard(user, signIn && markup`<a href="${signIn}">${consent.switchAccount}</a>`)}
<h2>${consent.willAllow}</h2>
${permissionList(words, issuer.tenant, permissionsOf(issuer.tenant.apis, access))}
${destinationNote(words, details.destination)}
${form(`${base}/consent`, [['flow', encryptedFlow]], buttons)}
<small>${consent.revocable(`${base}/account`)}</small>`,
  };
}
