import type { FactorRecord } from '@grantlog/directory';
import { toSeconds } from '@grantlog/runtime';
import { accountUrl, type AccountPart } from '../account/account.ts';
import type { Visit } from '../browser/visit.ts';
import type { Markup } from '../views/markup.ts';
import { badge } from '../views/parts.ts';
import { dateOf, row, rowLink } from '../views/rows.ts';

const FEW_CODES = 3;

/** To the page that removes any factor. */
export function removalLink(visit: Visit, { id }: FactorRecord, name: string): Markup {
  const href = `${accountUrl(visit, '/factors/remove')}&id=${id}`;
  return rowLink(href, visit.words.factors.removal.button, name);
}

export const totpRow: AccountPart = async (visit, { user }) => {
  const { issuer, words } = visit;
  const { title, offer, setUp, replace, addedOn, active } = words.factors.app;
  const factors = await issuer.platform.directory.factors.list(issuer.tenant.id, user.id);
  const app = factors.find(({ kind }) => kind === 'totp');
  const setupUrl = accountUrl(visit, '/authenticator');
  if (app) {
    return row({
      title: [title, badge(active, 'good')],
      text: addedOn(dateOf(words, toSeconds(app.createdAt.getTime()))),
      controls: [rowLink(setupUrl, replace, title), removalLink(visit, app, title)],
    });
  }
  const isOffered = issuer.tenant.signIn.secondFactor !== 'off';
  return isOffered && row({ title, text: offer, controls: rowLink(setupUrl, setUp, title) });
};

export const recoveryCodesRow: AccountPart = async (visit, { user }) => {
  const { issuer, words } = visit;
  const { name, left, few, renew } = words.factors.codes;
  const held = await issuer.platform.directory.factors.summary(issuer.tenant.id, user.id);
  if (!held.totp && held.passkeyHosts.length === 0) return undefined;
  return row({
    title: [name, held.recoveryCodes <= FEW_CODES && badge(few, 'warning')],
    text: left(held.recoveryCodes),
    controls: rowLink(accountUrl(visit, '/recovery-codes'), renew),
  });
};
