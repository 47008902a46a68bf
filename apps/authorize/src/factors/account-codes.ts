import { accountUrl, taskPage, type Account } from '../account/account.ts';
import type { Answer, Visit } from '../browser/visit.ts';
import { form, type FormError } from '../views/parts.ts';
import { allowanceOf, authorOf } from './author.ts';
import { continueToAccount } from './enrolment.ts';
import { onceButton } from './once-button.ts';
import { recoveryCodesPage } from './recovery-codes-page.ts';

export const RENEWAL_PATH = '/account/recovery-codes';

export async function showRenewal(
  visit: Visit,
  { user, fields }: Account,
  formError?: FormError,
): Promise<Answer> {
  const { issuer, words, base } = visit;
  const held = await issuer.platform.directory.factors.summary(issuer.tenant.id, user.id);
  if (!held.totp && held.passkeyHosts.length === 0) return { location: accountUrl(visit) };
  const { name, renew, renewal } = words.factors.codes;
  const content = form(base + RENEWAL_PATH, [...fields, ['stamp', held.stamp]], onceButton(renew));
  return taskPage(visit, { title: name, text: renewal, formError }, content);
}

export async function renewCodes(visit: Visit, account: Account): Promise<Answer> {
  const { issuer, words, parameters } = visit;
  const { user } = account;
  const renewed = await issuer.platform.directory.factors.renewRecoveryCodes(
    issuer.tenant.id,
    allowanceOf(user, parameters.get('stamp') ?? ''),
    authorOf(visit, user),
  );
  if ('refused' in renewed) return showRenewal(visit, account, { text: words.factors.outdated });
  const onward = continueToAccount(visit, 'codesRenewed');
  return recoveryCodesPage(visit, user, renewed.recoveryCodes, onward);
}
