import type { View } from '../views/layout.ts';
import { markup, named, type Content, type Markup } from '../views/markup.ts';
import { footnote, formErrorNote, statusOf, type FormError } from '../views/parts.ts';

export const stressed = (text: string): Markup => markup`<strong>${named(text)}</strong>`;

export const footLink = (href: string, label: string): Markup =>
  footnote(markup`<a href="${href}">${label}</a>`);

/** A heading, a line that explains it, and a form. */
export function formPage(
  { title, text }: { title: string; text: Content },
  formError: FormError | undefined,
  content: Content,
): View {
  return {
    title,
    ...statusOf(formError),
    body: markup`<h1>${title}</h1>
<p class="quiet">${text}</p>
${formErrorNote(formError)}
${content}`,
  };
}
