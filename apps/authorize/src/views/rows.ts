import type { Words } from '../language/english.ts';
import { markup, type Content, type Markup } from './markup.ts';

interface Row {
  title: Content;
  /** One quiet line under the title. */
  text?: Content;
  more?: Content;
  /** Links, or forms with a button, at the row's end. */
  controls?: Content;
}

/** A list of `row`s. Their titles are h3, so it goes under an h2. */
export function rows(items: Content): Markup {
  return markup`<ul class="rows">${items}</ul>`;
}

export function row({ title, text, more, controls }: Row): Markup {
  return markup`<li><div><h3>${title}</h3>${text && markup`<small>${text}</small>`}${more}</div>
${controls && markup`<div class="controls">${controls}</div>`}</li>`;
}

/** `subject` tells a screen reader's user which row a button belongs to. */
export function rowButton(label: string, subject: string): Markup {
  return markup`<button type="submit" aria-label="${label}: ${subject}">${label}</button>`;
}

export function rowLink(href: string, label: string, subject?: string): Markup {
  const spoken = subject && markup` aria-label="${label}: ${subject}"`;
  return markup`<a class="button" href="${href}"${spoken}>${label}</a>`;
}

export function dateOf({ tag }: Words, seconds: number, timeStyle?: 'short'): string {
  const options = { dateStyle: 'medium', timeStyle, timeZone: 'UTC' } as const;
  return new Date(seconds * 1000).toLocaleString(tag, options) + (timeStyle ? ' UTC' : '');
}
