import { auth0, auth0Hashes, auth0Import } from '../formats/auth0.ts';
import { firebase, firebaseCsv } from '../formats/firebase.ts';
import type { Format, Reading } from '../formats/format.ts';
import { keycloak } from '../formats/keycloak.ts';
import { openBytes, type Bytes } from './bytes.ts';
import { findHeader } from './csv-header.ts';
import { csvRecords, guardsEveryText } from './csv-records.ts';
import { firebaseCsvRecords, firebaseDelimiter } from './firebase-csv.ts';
import { jsonLineRecords, jsonRecords } from './json-records.ts';
import { atLeast, peek } from './peek.ts';
import type { FileRecord } from './record.ts';
import { textOf } from './text.ts';

const HEAD_LENGTH = 32 * 1024;
const SAMPLE_USERS = 100;
const SYNTAXES = { csv: 'CSV', json: 'JSON', jsonl: 'JSON Lines' };
const FORMATS = [auth0Hashes, firebase, keycloak, auth0, auth0Import];

type Syntax = keyof typeof SYNTAXES;

export interface SourceOptions extends Reading {
  format?: Syntax | 'grantlog' | 'keycloak' | 'auth0' | 'firebase' | undefined;
  encoding?: string | undefined;
  realm?: string | undefined;
}

/** An open file, whose kind is known. */
export interface Source extends Omit<Bytes, 'chunks'> {
  /** Such as "Keycloak's export". */
  title: string;
  /** None for a plain file. */
  format: Format | undefined;
  /** Its first few records, which `records` also gives. */
  sample: FileRecord[];
  records: AsyncIterable<FileRecord>;
}

type Content = Pick<Source, 'records'> & { format?: Format | undefined };

function syntaxOf(lines: string[]): Syntax {
  const [first = '', second = ''] = lines.map((line) => line.trim()).filter(Boolean);
  if (/^\[\s*(?:[{[\]"]|null|$)/.test(first)) return 'json';
  const isWhole = (line: string): boolean => line.startsWith('{') && line.endsWith('}');
  // In JSON Lines, the first line too can be broken.
  if (second && (isWhole(first) || (isWhole(second) && !/[[{]$/.test(first)))) return 'jsonl';
  // Under a comment or a code fence, so that the error is about that line.
  if (/^(?:\/[/*]|```)/.test(first) && /^[[{]/.test(second)) return 'json';
  // An export of no users can be an empty file.
  return !first || first.startsWith('{') ? 'json' : 'csv';
}

function csvContent(text: AsyncIterable<string>, lines: string[], options: SourceOptions): Content {
  const { format, columns, note } = options;
  const delimiter = format === 'grantlog' ? undefined : firebaseDelimiter(lines);
  if (delimiter || format === 'firebase') {
    return { records: firebaseCsvRecords(text, delimiter ?? ','), format: firebaseCsv };
  }
  const header = findHeader(lines, columns);
  const allGuarded =
    format === 'auth0' || (format !== 'grantlog' && guardsEveryText(header, columns));
  const records = csvRecords(text, { header, columns, allGuarded, note });
  return { records, format: allGuarded && format !== 'auth0' ? auth0 : undefined };
}

/** The format that a record could only have come from. */
export function markedFormat(record: FileRecord | undefined): Format | undefined {
  if (!record || 'problem' in record) return undefined;
  return record.realm === undefined ? FORMATS.find(({ marks }) => marks(record.fields)) : keycloak;
}

function formatOf(marked: Format | undefined, { format }: SourceOptions): Format | undefined {
  if (format === 'grantlog') return undefined;
  if (format === 'auth0') return marked === auth0Hashes ? marked : auth0Import;
  if (format === 'keycloak') return keycloak;
  return format === 'firebase' ? firebase : marked;
}

async function recognize(bytes: Bytes, options: SourceOptions): Promise<Source> {
  const {
    head,
    failure,
    all: text,
  } = await peek(textOf(bytes.chunks, options.encoding), atLeast(HEAD_LENGTH));
  const start = head.join('');
  const lines = start.split('\n');
  if (failure && lines.length === 1) throw failure;
  const { format: given, realm } = options;
  const syntax = given === 'csv' || given === 'json' || given === 'jsonl' ? given : syntaxOf(lines);
  const content: Content =
    syntax === 'csv'
      ? csvContent(text, lines, options)
      : { records: (syntax === 'json' ? jsonRecords : jsonLineRecords)(text, realm) };
  const { head: sample, all: records } = await peek(
    content.records,
    (some) => some.length >= SAMPLE_USERS || markedFormat(some.at(-1)) !== undefined,
  );
  const format = content.format ?? formatOf(markedFormat(sample.at(-1)), options);
  return { ...bytes, title: format?.title ?? SYNTAXES[syntax], format, sample, records };
}

/** Opens a file, and finds its encoding, its syntax and the server that wrote it. */
export async function openSource(path: string, options: SourceOptions): Promise<Source> {
  const bytes = await openBytes(path);
  return recognize(bytes, options).catch((error: unknown) => {
    bytes.close();
    throw error;
  });
}
