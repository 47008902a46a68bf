// `firebase auth:export` writes no header, and joins its cells with little regard for RFC 4180.
import { delimitersOf } from './csv-header.ts';
import { cellsOf } from './csv-rows.ts';
import { MAX_ROW_LENGTH, ROW_TOO_LONG, type FileRecord } from './record.ts';
import { linesOf } from './text.ts';

const FIRST = [
  'localId',
  'email',
  'emailVerified',
  'passwordHash',
  'salt',
  'displayName',
  'photoUrl',
];
// Each has four cells, of which the first is the user's id there.
const PROVIDERS = ['google.com', 'facebook.com', 'twitter.com', 'github.com'];
// Older versions end sooner.
const LAST = ['createdAt', 'lastSignedInAt', 'phoneNumber', 'disabled', 'customAttributes'];
const LAST_START = FIRST.length + 4 * PROVIDERS.length;

const BOOLEAN = /^(?:true|false|)$/i;
const TIME = /^[\d.,E+]*$/;

/** The cells, if each that has a fixed form is in its place. */
function alignedCells(text: string, delimiter: string): string[] | undefined {
  // Some versions write the custom claims with no quotes around them.
  const start = text.search(/(?<=,(?:true|false)?),\{"/);
  const bare =
    start > 0 && /\},?\s*$/.test(text) ? text.slice(start + 1).replace(/,?\s*$/, '') : '';
  const cells = cellsOf(bare ? text.slice(0, start) : text, delimiter);
  if (typeof cells === 'string') return undefined;
  if (bare) cells.push(bare);
  const [created, signedIn, , disabled = '', claims = '', ...more] = cells.slice(LAST_START);
  const timed = [created, signedIn].every((time) => time !== undefined && TIME.test(time));
  const flagged = BOOLEAN.test(cells[2] ?? '') && BOOLEAN.test(disabled);
  const ended = /^(?:\{|$)/.test(claims) && !more.some(Boolean);
  return timed && flagged && ended ? cells : undefined;
}

/** The delimiter, if the first lines are those of Firebase. */
export function firebaseDelimiter(lines: string[]): string | undefined {
  const isUser = (cells: string[] | undefined): boolean => Boolean(cells?.[0] && cells[2]);
  return delimitersOf(lines).find((delimiter) =>
    lines.slice(0, 5).some((text) => isUser(alignedCells(text, delimiter))),
  );
}

function recordOf(text: string, delimiter: string, line: number): FileRecord {
  if (text.length > MAX_ROW_LENGTH) return { line, problem: ROW_TOO_LONG };
  const cells = alignedCells(text, delimiter);
  if (!cells) return { line, problem: "the cells are not in Firebase's order. Export as JSON" };
  const named = (names: string[], start: number): Record<string, string | undefined> =>
    Object.fromEntries(names.map((name, index) => [name, cells[start + index]]));
  const linked = PROVIDERS.filter((_, index) => cells[FIRST.length + 4 * index]);
  const providerUserInfo = linked.map((providerId) => ({ providerId }));
  return { line, fields: { ...named(FIRST, 0), ...named(LAST, LAST_START), providerUserInfo } };
}

export async function* firebaseCsvRecords(
  text: AsyncIterable<string>,
  delimiter: string,
): AsyncGenerator<FileRecord> {
  let line = 0;
  for await (const each of linesOf(text)) {
    line++;
    if (!/^(?:"?sep=.*|[\s,;]*)$/i.test(each)) yield recordOf(each, delimiter, line);
  }
}
