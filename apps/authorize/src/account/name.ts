import { InputError } from '@grantlog/input';
import { EarlyAnswer, type Visit } from '../browser/visit.ts';
import { field } from '../views/fields.ts';
import type { View } from '../views/layout.ts';
import { markup, named } from '../views/markup.ts';
import { problemPage } from '../views/notices.ts';
import { form, primaryButton, type FormError } from '../views/parts.ts';
import { row, rowLink } from '../views/rows.ts';
import { accountForm, accountPage, accountUrl, ownerOf, taskPage } from './account.ts';
import type { Account, AccountPart } from './account.ts';

export const NAME_PATH = '/account/name';
const MAX_NAME = 200;

export const nameRow: AccountPart = (visit, { user }) => {
  const { name, notSet, change } = visit.words.account;
  const { editProfile } = visit.issuer.tenant.signIn;
  if (!editProfile && user.name === undefined) return undefined;
  return row({
    title: name,
    text: user.name === undefined ? notSet : named(user.name),
    controls: editProfile && rowLink(accountUrl(visit, '/name'), change, name),
  });
};

function requireEditable(visit: Visit): void {
  if (visit.issuer.tenant.signIn.editProfile) return;
  throw new EarlyAnswer(problemPage(visit.words, 'notAllowed', { restart: accountUrl(visit) }));
}

function namePage(visit: Visit, { fields }: Account, value?: string, formError?: FormError): View {
  const { account, save } = visit.words;
  const attributes = markup` maxlength="${String(MAX_NAME)}" dir="auto"`;
  const given = { value, formError, attributes, optional: true, autofocus: true };
  const input = field({ name: 'name', label: account.name, autocomplete: 'name', ...given });
  return taskPage(
    visit,
    { title: account.changeName, text: account.nameEffect, formError },
    form(visit.base + NAME_PATH, fields, [input, primaryButton(save)]),
  );
}

export const showName = accountPage((visit, account) => {
  requireEditable(visit);
  return namePage(visit, account, account.user.name);
});

export const changeName = accountForm(async (visit, account) => {
  requireEditable(visit);
  const name = visit.parameters.get('name') ?? '';
  try {
    await visit.issuer.platform.directory.ownAccounts.rename(ownerOf(visit, account), name);
    return 'renamed';
  } catch (error) {
    if (!(error instanceof InputError) || error.field !== 'name') throw error;
    const text = visit.words.account.badName(MAX_NAME);
    return namePage(visit, account, name.slice(0, MAX_NAME), { field: 'name', text });
  }
});
