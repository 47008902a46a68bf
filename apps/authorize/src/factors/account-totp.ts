import { accountUrl, taskPage, type Account, type News } from '../account/account.ts';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import type { FormError } from '../views/parts.ts';
import { afterAdding } from './enrolment.ts';
import { confirmTotp } from './pending-totp.ts';
import { totpSetup } from './totp-setup.ts';

export const ACCOUNT_TOTP_PATH = '/account/authenticator';

/** A user who has an app can replace it even where the tenant offers none. */
async function requireOffer(visit: Visit, { user }: Account): Promise<{ replaces: boolean }> {
  const { tenant, platform } = visit.issuer;
  const { totp } = await platform.directory.factors.summary(tenant.id, user.id);
  if (totp || tenant.signIn.secondFactor !== 'off') return { replaces: totp };
  throw new EarlyAnswer({ location: accountUrl(visit) });
}

export async function showTotpSetup(
  visit: Visit,
  account: Account,
  formError?: FormError,
): Promise<Answer> {
  const { replaces } = await requireOffer(visit, account);
  const { setup, app } = visit.words.factors;
  const { user, fields } = account;
  const content = await totpSetup(visit, user, { path: ACCOUNT_TOTP_PATH, fields, formError });
  const text = replaces ? setup.replaces : app.offer;
  return taskPage(visit, { title: setup.title, text, formError }, content);
}

export async function addTotp(visit: Visit, account: Account): Promise<News | Answer> {
  await requireOffer(visit, account);
  const added = await confirmTotp(visit, account.user);
  if ('text' in added) return showTotpSetup(visit, account, added);
  return afterAdding(visit, account, added, { proof: { method: 'totp' }, news: 'totpAdded' });
}
