import type { Visit } from '../browser/visit.ts';
import type { Words } from '../language/english.ts';
import type { View } from '../views/layout.ts';
import { markup } from '../views/markup.ts';
import { form, personCard, statusOf } from '../views/parts.ts';
import type { Account, AccountPart } from './account.ts';
import { appsSection } from './apps.ts';
import { deletionSection } from './deletion.ts';
import { profileSection } from './profile.ts';
import { securitySection } from './security.ts';
import { sessionsSection } from './sessions.ts';

// All on one page, where programs expect the forms for apps, sessions and the password.
const SECTIONS: [id: keyof Words['account']['sections'], AccountPart][] = [
  ['profile', profileSection],
  ['security', securitySection],
  ['sessions', sessionsSection],
  ['apps', appsSection],
  ['deletion', deletionSection],
];

export async function overview(visit: Visit, account: Account): Promise<View> {
  const { words, base, parameters } = visit;
  const { title, menu, sections: titles, done } = words.account;
  const all = await Promise.all(
    SECTIONS.map(async ([id, section]) => ({ id, content: await section(visit, account) })),
  );
  const sections = all.filter(({ content }) => content);
  const news = new Map(Object.entries(done)).get(parameters.get('done') ?? '');
  const signOut = markup`<button type="submit">${words.logout.title}</button>`;
  return {
    title,
    wide: true,
    ...statusOf(account.formError),
    body: markup`<h1>${title}</h1>
${news && markup`<p class="note good" role="status">${news}</p>`}
${personCard(account.user, form(`${base}/logout/confirm`, account.fields, signOut))}
<div class="sections">
<nav aria-label="${menu}"><ul>${sections.map(({ id }) => markup`<li><a href="#${id}">${titles[id]}</a></li>`)}</ul></nav>
<div>${sections.map(({ id, content }) => markup`<section id="${id}"><h2>${titles[id]}</h2>${content}</section>`)}</div>
</div>`,
  };
}
