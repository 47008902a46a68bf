import type { Violation } from './history.ts';

const WORD = /[\w-]{20,}/g;
/** What may run into a word: an escape in a URL, and the start of bytes as Postgres prints them. */
const GLUE = /%[\dA-F]{2}|\\x/g;
// Six digits turn up by chance in times and offsets, so they count only under the name of a code.
const TYPED_CODE = /(?<![\w.-])\d{8}(?![\w-])|(?<=code\W{1,8})\d{6}(?!\w)/gi;

type Copies = Record<string, string[]>;

/** A JWT is known by its signature, and an e-mail address by the name before its `@`. */
function marksOf(secret: string): string[] {
  if (/^(\d{6}|\d{8})$/.test(secret)) return [secret];
  const word = secret.match(WORD)?.at(-1);
  if (!word) throw new Error(`"${secret}" could never be found`);
  return [word, Buffer.from(word).toString('hex')];
}

function placesOf(needles: Iterable<string>, copies: Copies): string[] {
  const marks = new Set([...new Set(needles)].flatMap(marksOf));
  function holdsOne(text: string): boolean {
    const plain = text.replace(GLUE, ' ');
    return [WORD, TYPED_CODE].some((form) => plain.match(form)?.some((word) => marks.has(word)));
  }
  return Object.keys(copies).filter((place) => copies[place]?.some(holdsOne));
}

/** Looks in each named text for any of the secrets, and for `emails` in all but Postgres. */
export function exposed(
  secrets: Iterable<string>,
  copies: Copies,
  emails: string[] = [],
): Violation[] {
  return [
    ...placesOf(secrets, copies).map((place) => `There is a usable secret in ${place}`),
    ...placesOf(emails, { ...copies, Postgres: [] }).map(
      (place) => `There is an e-mail address in ${place}`,
    ),
  ].map((message) => ({ rule: 'exposed', message }));
}
