import { guarded, type UserRow } from '@grantlog/user-files';
import { escapeUnsafe } from '../terminal-text.ts';

export type ExportFormat = 'jsonl' | 'json' | 'csv';

const COLUMNS = [
  'id',
  'email',
  'emailVerified',
  'username',
  'name',
  'disabled',
  'groups',
  'roles',
  'claims',
] as const;

/** The escapes are JSON's own, and make it safe to show in a terminal. */
const jsonOf = (value: unknown): string => escapeUnsafe(JSON.stringify(value));

function textOf(value: UserRow[keyof UserRow]): string {
  if (typeof value !== 'object') return String(value ?? '');
  if (!Array.isArray(value)) return Object.keys(value).length > 0 ? jsonOf(value) : '';
  return value.some((name) => /[|;,]|^[[{]/.test(name)) ? jsonOf(value) : value.join('|');
}

// Where the delimiter is a semicolon, a spreadsheet would start a cell after one.
const quoted = (cell: string): string =>
  /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

async function* csvText(
  pages: AsyncIterable<UserRow[]>,
  withHashes: boolean,
): AsyncGenerator<string> {
  const columns = withHashes ? ([...COLUMNS, 'passwordHash'] as const) : COLUMNS;
  const rowOf = (user: UserRow): string =>
    `${columns.map((column) => quoted(guarded(textOf(user[column])))).join(',')}\r\n`;
  let header = `${columns.join(',')}\r\n`;
  for await (const users of pages) {
    yield header + users.map(rowOf).join('');
    header = '';
  }
}

async function* jsonText(pages: AsyncIterable<UserRow[]>): AsyncGenerator<string> {
  let count = 0;
  for await (const users of pages) {
    yield users.map((user) => `${count++ === 0 ? '[' : ','}\n  ${jsonOf(user)}`).join('');
  }
  yield count === 0 ? '[]\n' : '\n]\n';
}

async function* jsonLinesText(pages: AsyncIterable<UserRow[]>): AsyncGenerator<string> {
  for await (const users of pages) yield users.map((user) => `${jsonOf(user)}\n`).join('');
}

/** Pages of users as a file that an import reads. Nothing is written before the first page. */
export function exportText(
  pages: AsyncIterable<UserRow[]>,
  format: ExportFormat,
  withHashes: boolean,
): AsyncIterable<string> {
  if (format === 'csv') return csvText(pages, withHashes);
  return format === 'json' ? jsonText(pages) : jsonLinesText(pages);
}
