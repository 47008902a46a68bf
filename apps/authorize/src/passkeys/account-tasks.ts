import { MAX_PASSKEY_NAME, MAX_PASSKEYS, parsePasskeyName, type User } from '@grantlog/accounts';
import type { PasskeyRecord } from '@grantlog/directory';
import { InputError } from '@grantlog/input';
import { accountUrl, taskPage, type Account, type News } from '../account/account.ts';
import { EarlyAnswer, type Answer, type Visit } from '../browser/visit.ts';
import { authorOf } from '../factors/author.ts';
import { afterAdding } from '../factors/enrolment.ts';
import { field, type Field } from '../views/fields.ts';
import { markup, type Markup } from '../views/markup.ts';
import { form, primaryButton, type Fields, type FormError } from '../views/parts.ts';
import type { Ceremony } from './challenge.ts';
import { passkeyForm } from './control.ts';
import { passkeysOf, promptToCreate } from './options.ts';
import { registerPasskey } from './registration.ts';
import { relyingPartyOf, type RelyingParty } from './relying-party.ts';

export const ADD_PATH = '/account/passkeys/new';
export const RENAME_PATH = '/account/passkeys/rename';

function ceremonyOf({ session, user }: Account): Ceremony & { user: User } {
  return { purpose: 'add', within: session.id, user };
}

function requireOffer(visit: Visit): RelyingParty {
  const party = relyingPartyOf(visit);
  if (!party) throw new EarlyAnswer({ location: accountUrl(visit) });
  return party;
}

function nameField({ words, method, parameters }: Visit, preset: Partial<Field>): Markup {
  const typed = method === 'POST' ? parameters.get('name')?.slice(0, MAX_PASSKEY_NAME) : undefined;
  return field({
    name: 'name',
    label: words.passkeys.name,
    autocomplete: 'off',
    attributes: markup` maxlength="${String(MAX_PASSKEY_NAME)}" dir="auto"`,
    ...preset,
    value: typed ?? preset.value,
  });
}

function checkName({ words }: Visit, typed: string): string | FormError {
  try {
    return parsePasskeyName(typed);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { field: 'name', text: words.account.badName(MAX_PASSKEY_NAME) };
  }
}

export async function showAddition(
  visit: Visit,
  account: Account,
  formError?: FormError,
): Promise<Answer> {
  const party = requireOffer(visit);
  const { add, problems } = visit.words.passkeys;
  const { title, text } = add;
  if ((await passkeysOf(visit, account.user)).length >= MAX_PASSKEYS) {
    const refusal = markup`<p class="note warning">${problems.tooMany(MAX_PASSKEYS)}</p>`;
    return taskPage(visit, { title, formError }, refusal);
  }
  const prompt = await promptToCreate(visit, party, ceremonyOf(account));
  const inputs = nameField(visit, { optional: true, hint: add.nameHint, formError });
  const control = { prompt, path: ADD_PATH, fields: account.fields, inputs, formError };
  return taskPage(visit, { title, text, formError }, passkeyForm(visit, control));
}

export async function addPasskey(visit: Visit, account: Account): Promise<News | Answer> {
  const party = requireOffer(visit);
  const typed = visit.parameters.get('name')?.trim();
  const name = typed ? checkName(visit, typed) : undefined;
  if (typeof name === 'object') return showAddition(visit, account, name);
  const added = await registerPasskey(visit, party, ceremonyOf(account), name);
  if ('text' in added) return showAddition(visit, account, added);
  return afterAdding(visit, account, added, { proof: added.proof, news: 'passkeyAdded' });
}

/** Ends the request on the account page if the passkey is gone, or was never this user's. */
async function namedPasskey(visit: Visit, { user }: Account): Promise<PasskeyRecord> {
  const passkey = (await passkeysOf(visit, user)).find(
    ({ id }) => id === visit.parameters.get('id'),
  );
  if (!passkey) throw new EarlyAnswer({ location: accountUrl(visit) });
  return passkey;
}

export async function showRenaming(
  visit: Visit,
  account: Account,
  formError?: FormError,
): Promise<Answer> {
  const { words, base } = visit;
  const { id, name } = await namedPasskey(visit, account);
  const fields: Fields = [...account.fields, ['id', id]];
  const input = nameField(visit, { value: name, autofocus: true, formError });
  const content = form(base + RENAME_PATH, fields, [input, primaryButton(words.save)]);
  return taskPage(visit, { title: words.passkeys.renameTitle, formError }, content);
}

export async function renamePasskey(visit: Visit, account: Account): Promise<News | Answer> {
  const { tenant, platform } = visit.issuer;
  const { user } = account;
  const { id } = await namedPasskey(visit, account);
  const name = checkName(visit, visit.parameters.get('name') ?? '');
  if (typeof name === 'object') return showRenaming(visit, account, name);
  const passkey = { userId: user.id, id, name };
  await platform.directory.factors.renamePasskey(tenant.id, passkey, authorOf(visit, user));
  return 'passkeyRenamed';
}
