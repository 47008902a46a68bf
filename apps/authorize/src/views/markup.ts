/** HTML that is safe to send. Everything else that enters a page is text, and is escaped. */
export class Markup {
  readonly html: string;
  /** The scripts that this HTML needs. The page runs each once, and allows no other. */
  readonly scripts: readonly string[];

  constructor(html: string, scripts: readonly string[] = []) {
    this.html = html;
    this.scripts = scripts;
  }
}

export type Content = Markup | string | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function toHtml(content: Content): string {
  if (!content) return '';
  if (content instanceof Markup) return content.html;
  if (typeof content !== 'string') return content.map(toHtml).join('');
  return content.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

function scriptsOf(content: Content): readonly string[] {
  if (!content || typeof content === 'string') return [];
  return content instanceof Markup ? content.scripts : content.flatMap(scriptsOf);
}

/** A template whose values are escaped, for text and for quoted attributes. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  const html = parts.map((part, index) => part + toHtml(values[index])).join('');
  return new Markup(html, scriptsOf(values));
}

/**
 * Has the page that holds this run a script at its end. The source must be a constant: it is not
 * escaped, so values reach it by data attributes.
 */
export function script(source: string): Markup {
  return new Markup('', [`{${source}}`]);
}

/** A name that someone else chose. It cannot turn the direction of the sentence around it. */
export function named(name: string): Markup {
  return markup`<bdi>${name}</bdi>`;
}
