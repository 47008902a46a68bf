import { loginOf } from '@grantlog/accounts';
import { recoveryCodesRow, totpRow } from '../factors/account-rows.ts';
import { passkeyRows } from '../passkeys/account-rows.ts';
import { loginForPasswordManager, newPasswordField, passwordField } from '../views/fields.ts';
import { markup } from '../views/markup.ts';
import { form, primaryButton } from '../views/parts.ts';
import { row, rowLink, rows } from '../views/rows.ts';
import { accountUrl, type AccountPart } from './account.ts';

const passwordRow: AccountPart = (visit, { user, fields, formError }) => {
  const { words, base } = visit;
  const { account } = words;
  if (!user.hasPassword) {
    const controls = rowLink(accountUrl(visit, '/set-password'), account.setPassword);
    return row({ title: account.password, text: account.notSet, controls });
  }
  const inputs = markup`${loginForPasswordManager(loginOf(user))}
<div class="pair">${passwordField(words, { name: 'current_password', label: account.currentPassword, formError })}</div>
<div class="pair">${newPasswordField(words, { name: 'new_password', formError })}
${passwordField(words, { name: 'repeated_password', label: account.repeatPassword, autocomplete: 'new-password', formError })}</div>
${primaryButton(account.changePassword)}`;
  return row({
    title: account.password,
    text: account.passwordEffect,
    more: form(`${base}/account/password`, fields, inputs),
  });
};

const ROWS: AccountPart[] = [passwordRow, passkeyRows, totpRow, recoveryCodesRow];

export const securitySection: AccountPart = async (visit, account) =>
  rows(await Promise.all(ROWS.map(async (part) => part(visit, account))));
