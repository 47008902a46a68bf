import type { NamedKind } from '../../../api/names.ts';
import type { EventData } from '../event-data.ts';

/** An object that is shown by its name, or a value that is shown as code. */
export interface Mention {
  kind: NamedKind | 'code';
  id: string;
}

/** `undefined` stands where the event lacks what the phrase needs. */
export type Phrase = (string | Mention | undefined)[];

/** What a sentence is made from. */
export interface Subject extends EventData {
  user: Mention | undefined;
  client: Mention | undefined;
  /** The object whose id is at a path of the data. */
  one: (kind: Mention['kind'], path: string) => Mention | undefined;
  /** The objects whose ids are listed at a path. */
  all: (kind: Mention['kind'], path: string) => Phrase;
}

/** By the short form of the type. */
export type Sentences = Record<string, (event: Subject) => Phrase>;

const MAX_LISTED = 4;

export function say(texts: TemplateStringsArray, ...values: (Phrase | Phrase[number])[]): Phrase {
  return texts.flatMap((text, index) =>
    index < values.length ? [text, values[index]].flat() : [text],
  );
}

/** `a, b and c`, with a count in place of the end of a long list. */
export function listed(items: readonly (string | Mention)[] | undefined): Phrase {
  if (!items) return [undefined];
  if (items.length === 0) return ['nothing'];
  const rest = items.length - MAX_LISTED;
  const shown = rest > 1 ? [...items.slice(0, MAX_LISTED), `${rest} more`] : items;
  return shown.flatMap((item, index) =>
    index === 0 ? [item] : [index === shown.length - 1 ? ' and ' : ', ', item],
  );
}

/** The words for a value. One that a later release added is shown as it is, with spaces. */
export function inWords(
  value: string | undefined,
  words: Record<string, string> = {},
): string | undefined {
  if (value === undefined) return undefined;
  return Object.hasOwn(words, value) ? words[value] : value.replaceAll('_', ' ');
}

/** `the role Editor` or `the roles Editor and Viewer`. */
export function theListed(event: Subject, kind: 'role' | 'group', path: string): Phrase {
  return say`the ${kind}${event.list(path)?.length === 1 ? '' : 's'} ${event.all(kind, path)}`;
}

/** The fields that an update names, after a colon. */
export function changes(event: Subject): Phrase {
  return event.list('changed')?.length === 0 ? [] : say`: ${event.all('code', 'changed')}`;
}
