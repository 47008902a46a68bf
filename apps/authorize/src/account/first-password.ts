import { loginOf } from '@grantlog/accounts';
import { liftThrottle } from '@grantlog/issuer';
import { EarlyAnswer, type Visit } from '../browser/visit.ts';
import { requireRecentSignIn } from '../flow/account-access.ts';
import { checkNewPassword } from '../new-password.ts';
import { loginForPasswordManager, newPasswordField } from '../views/fields.ts';
import type { View } from '../views/layout.ts';
import { form, primaryButton, type FormError } from '../views/parts.ts';
import {
  accountForm,
  accountPage,
  accountUrl,
  ownerOf,
  taskPage,
  type Account,
} from './account.ts';

export const FIRST_PASSWORD_PATH = '/account/set-password';

/** There is no password to ask for, so a recent sign-in stands in for it. */
async function requireMaySet(visit: Visit, { user }: Account): Promise<void> {
  if (user.hasPassword) throw new EarlyAnswer({ location: `${accountUrl(visit)}#security` });
  await requireRecentSignIn(visit, FIRST_PASSWORD_PATH);
}

function firstPasswordPage(visit: Visit, { user, fields }: Account, formError?: FormError): View {
  const { words, base } = visit;
  const { setPassword: title, setPasswordEffect: text } = words.account;
  const inputs = [
    loginForPasswordManager(loginOf(user)),
    newPasswordField(words, { autofocus: true, formError }),
    primaryButton(words.save),
  ];
  return taskPage(
    visit,
    { title, text, formError },
    form(base + FIRST_PASSWORD_PATH, fields, inputs),
  );
}

export const showFirstPassword = accountPage(async (visit, account) => {
  await requireMaySet(visit, account);
  return firstPasswordPage(visit, account);
});

export const setFirstPassword = accountForm(async (visit, account) => {
  await requireMaySet(visit, account);
  const formError = await checkNewPassword(visit, account.user);
  if (formError) return firstPasswordPage(visit, account, formError);
  const { issuer, parameters } = visit;
  const { ownAccounts } = issuer.platform.directory;
  const user = await ownAccounts.setPassword(
    ownerOf(visit, account),
    parameters.require('password'),
  );
  await liftThrottle(issuer, user);
  return 'passwordSet';
});
