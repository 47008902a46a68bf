import type { User } from '@grantlog/accounts';
import type { Visit } from '../browser/visit.ts';
import type { View } from './layout.ts';
import { markup, named } from './markup.ts';
import { buttonLink, noticePage, returnLink } from './notices.ts';
import { form, personCard, type Fields } from './parts.ts';

export function logoutPage({ words, base, issuer }: Visit, user: User, fields: Fields): View {
  const { title, question, stay } = words.logout;
  const buttons = markup`<div class="actions">
<a class="button" href="${base}/account">${stay}</a>
<button type="submit" class="primary">${title}</button>
</div>`;
  return {
    title,
    body: markup`<h1>${question(named(issuer.tenant.name))}</h1>
${personCard(user)}
${form(`${base}/logout/confirm`, fields, buttons)}`,
  };
}

export function logoutResultPage(
  { words, base }: Visit,
  result: 'done' | 'nothingEnded',
  onward: string | undefined,
): View {
  const label = result === 'done' ? words.logout.again : words.account.title;
  return noticePage(
    words.logout[result],
    onward ? returnLink(words, onward) : buttonLink(`${base}/account`, label),
  );
}
