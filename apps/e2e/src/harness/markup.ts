// Reads the server's own pages, whose markup is regular. It is no parser for HTML at large.

export interface Form {
  action: URL;
  /** Every named input that a browser would send, with the value that it came with. */
  fields: Record<string, string>;
  /** By label, with what pressing each one adds to the fields. */
  buttons: Map<string, Record<string, string>>;
}

function unescape(text: string): string {
  const named: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };
  return text.replace(/&(amp|lt|gt|quot|#39);/g, (entity, name: string) => named[name] ?? entity);
}

export function attribute(tag: string, name: string): string | undefined {
  const value = new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
  return value === undefined ? undefined : unescape(value);
}

function fieldOf(tag: string): [string, string][] {
  const name = attribute(tag, 'name');
  const isUnchecked = attribute(tag, 'type') === 'checkbox' && !/\schecked\b/.test(tag);
  return name === undefined || isUnchecked ? [] : [[name, attribute(tag, 'value') ?? '']];
}

/** What a reader sees, on one line. */
export function textOf(html: string): string {
  const visible = html
    .replace(/<(head|script)\b[^]*?<\/\1\s*>/g, '')
    .replace(/<\/?(?:bdi|strong|code)\b[^>]*>/g, '')
    .replace(/<[^>]*>/g, ' ');
  return unescape(visible).replace(/\s+/g, ' ').trim();
}

export function formsOf(html: string, base: URL): Form[] {
  return [...html.matchAll(/(<form\b[^>]*>)([^]*?)<\/form/g)].map(([, tag = '', body = '']) => ({
    action: new URL(attribute(tag, 'action') ?? '', base),
    fields: Object.fromEntries((body.match(/<input\b[^>]*>/g) ?? []).flatMap(fieldOf)),
    buttons: new Map(
      [...body.matchAll(/(<button\b[^>]*>)([^]*?)<\/button/g)].map(([, button = '', label]) => [
        textOf(label ?? ''),
        Object.fromEntries(fieldOf(button)),
      ]),
    ),
  }));
}

/** A page's links, by their text. */
export function linksOf(html: string, base: URL): Map<string, URL> {
  return new Map(
    [...html.matchAll(/(<a\b[^>]*>)([^]*?)<\/a\s*>/g)].map(([, tag = '', label = '']) => [
      textOf(label),
      new URL(attribute(tag, 'href') ?? '', base),
    ]),
  );
}
