import { mergePermissions, type Consent, type Permissions } from '@grantlog/grants';
import { InputError } from '@grantlog/input';
import { actorOf } from '../browser/sessions.ts';
import type { Visit } from '../browser/visit.ts';
import { markup, named, type Content, type Markup } from '../views/markup.ts';
import { form, unverifiedBadge } from '../views/parts.ts';
import { apiName, permissionList } from '../views/permission-list.ts';
import { dateOf, row, rowButton, rows } from '../views/rows.ts';
import { accountForm, type Account } from './account.ts';
import { authorizedApps, type AuthorizedApp } from './authorized-apps.ts';

/** What the app was once given outside these permissions. It may still hold tokens for that. */
function earlierNote({ words, issuer }: Visit, consent: Consent, held: Permissions): Content {
  const scopes = new Set([held, ...held.apis].flatMap((it) => it.scopes));
  const names = [
    ...consent.scopes.filter((name) => !scopes.has(name)),
    ...consent.resources
      .filter((resource) => !held.apis.some((api) => api.resource === resource))
      .map((resource) => apiName(issuer.tenant, resource)),
  ];
  return names.length > 0 && markup`<small>${words.account.earlier} ${names.join(', ')}</small>`;
}

function consentDetails(visit: Visit, consent: Consent): Markup {
  const { words, issuer } = visit;
  const held = mergePermissions(consent.allowed, consent.implied);
  return markup`<small>${words.account.allowedOn(dateOf(words, consent.updatedAt))}</small>
${permissionList(words, issuer.tenant, held)}
${earlierNote(visit, consent, held)}`;
}

function appRow(visit: Visit, { fields }: Account, { client, consent }: AuthorizedApp): Markup {
  const { words, base } = visit;
  const { exchanges, revoke } = words.account;
  const button = rowButton(revoke, client.name);
  return row({
    title: [named(client.name), unverifiedBadge(words, client)],
    text: !consent && exchanges,
    more: consent && consentDetails(visit, consent),
    controls: form(`${base}/account/revoke`, [...fields, ['client_id', client.id]], button),
  });
}

export async function appsSection(visit: Visit, account: Account): Promise<Content> {
  const apps = await authorizedApps(visit.issuer, account.user.id);
  if (apps.length === 0) return markup`<p class="quiet">${visit.words.account.noApps}</p>`;
  return rows(apps.map((app) => appRow(visit, account, app)));
}

export const revokeApp = accountForm(async ({ issuer, parameters }, { session }) => {
  const { tenant, platform } = issuer;
  const clientId = parameters.require('client_id');
  const origin = issuer.origin(actorOf(session));
  try {
    await platform.directory.withdrawConsent(tenant.id, session.userId, clientId, origin);
  } catch (error) {
    // There is no such consent, as after a second click or the client's deletion.
    if (!(error instanceof InputError)) throw error;
  }
  return 'revoked';
});
