import type { Words } from '../language/english.ts';
import type { View } from './layout.ts';
import { markup, script, type Content, type Markup } from './markup.ts';
import { form, primaryButton, returnLabel, type Fields } from './parts.ts';

const STATUSES: Record<keyof Words['problems'], number> = {
  refused: 400,
  expired: 400,
  answered: 400,
  moved: 400,
  foreign: 403,
  suspended: 403,
  notAllowed: 403,
  notFound: 404,
  failed: 500,
  unavailable: 503,
};

export function noticePage({ title, text }: { title: string; text: string }, more?: Content): View {
  return { title, body: markup`<h1>${title}</h1><p class="quiet">${text}</p>${more}` };
}

export function buttonLink(href: string, label: string): Markup {
  return markup`<div class="actions"><a class="button primary" href="${href}">${label}</a></div>`;
}

/** For a URL that the browser goes to only if the user clicks. */
export function returnLink(words: Words, href: string): Markup {
  return markup`<p><a href="${href}">${returnLabel(words, href)}</a></p>`;
}

export function problemPage(
  words: Words,
  problem: keyof Words['problems'],
  options: {
    restart?: string | undefined;
    /** In the protocol's terms, which are English. */
    error?: { code: string; message: string };
    more?: Content;
  } = {},
): View {
  const { restart, error, more } = options;
  const details =
    error &&
    markup`<div class="note"><small>${words.details}</small>
<span lang="en"><code>${error.code}</code>: ${error.message}</span></div>`;
  const link = restart !== undefined && buttonLink(restart, words.startAgain);
  return {
    ...noticePage(words.problems[problem], [details, link, more]),
    status: STATUSES[problem],
  };
}

// The button is hidden so that it cannot send a code twice. A field could be named "submit".
const SUBMIT = script(
  'const [f]=document.forms;f.setAttribute("hidden","");HTMLFormElement.prototype.submit.call(f)',
);

/** Has the browser post fields to a URL: by script, or else by its one button. */
export function relayPage(words: Words, action: string, fields: Fields): View {
  const content = form(action, fields, primaryButton(words.continue));
  return noticePage(words.relay, [content, SUBMIT]);
}
