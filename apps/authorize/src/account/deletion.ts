import { InputError } from '@grantlog/input';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { requireRecentSignIn } from '../flow/account-access.ts';
import type { View } from '../views/layout.ts';
import { markup, named } from '../views/markup.ts';
import { noticePage, problemPage } from '../views/notices.ts';
import { form, personCard } from '../views/parts.ts';
import { row, rowLink, rows } from '../views/rows.ts';
import { accountForm, accountPage, accountUrl, ownerOf, taskPage } from './account.ts';
import type { Account, AccountPart } from './account.ts';

export const DELETION_PATH = '/account/delete';

export const deletionSection: AccountPart = (visit) => {
  const { title, summary, button } = visit.words.deletion;
  if (!visit.issuer.tenant.signIn.deleteAccount) return undefined;
  return rows(
    row({ title, text: summary, controls: rowLink(accountUrl(visit, '/delete'), button) }),
  );
};

async function requireMayDelete(visit: Visit): Promise<void> {
  if (!visit.issuer.tenant.signIn.deleteAccount) {
    throw new EarlyAnswer(problemPage(visit.words, 'notAllowed', { restart: accountUrl(visit) }));
  }
  await requireRecentSignIn(visit, DELETION_PATH);
}

function confirmation(visit: Visit, { user, fields }: Account): View {
  const { title, lead, effects, appsKeep, confirm } = visit.words.deletion;
  const button = markup`<div class="actions"><button type="submit" class="danger">${confirm}</button></div>`;
  return taskPage(
    visit,
    { title, text: lead(named(visit.issuer.tenant.name)) },
    markup`${personCard(user)}
<ul class="points">${effects.map((effect) => markup`<li>${effect}</li>`)}</ul>
<small>${appsKeep}</small>
${form(visit.base + DELETION_PATH, fields, button)}`,
  );
}

/** An app may link here, so a user who has to sign in comes back to this page. */
export async function showDeletion(visit: Visit): Promise<Answer> {
  await requireMayDelete(visit);
  return accountPage(confirmation)(visit);
}

export const deleteAccount = accountForm(async (visit, account): Promise<Answer> => {
  await requireMayDelete(visit);
  const { title, lastAdmin, done } = visit.words.deletion;
  try {
    await visit.issuer.platform.directory.ownAccounts.erase(ownerOf(visit, account));
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== 'CONFLICT') throw error;
    return { ...taskPage(visit, { title, formError: { text: lastAdmin } }, false), status: 409 };
  }
  visit.cookies.setSession('', 0);
  return noticePage(done);
});
