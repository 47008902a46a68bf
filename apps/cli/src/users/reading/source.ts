import {
  csvRecords,
  findHeader,
  firebaseCsvRecords,
  firebaseDelimiter,
  guardsEveryText,
  jsonLineRecords,
  jsonRecords,
  openText,
  peek,
  syntaxOf,
  type FileRecord,
  type Syntax,
} from '@grantlog/user-files';
import { auth0, auth0Hashes, auth0Import } from '../formats/auth0.ts';
import { firebase, firebaseCsv } from '../formats/firebase.ts';
import type { Format, Reading } from '../formats/format.ts';
import { keycloak } from '../formats/keycloak.ts';
import { openBytes, type Bytes } from './bytes.ts';

const SAMPLE_USERS = 100;
const SYNTAXES = { csv: 'CSV', json: 'JSON', jsonl: 'JSON Lines' };
const FORMATS = [auth0Hashes, firebase, keycloak, auth0, auth0Import];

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
  const { text, lines } = await openText(bytes.chunks, options.encoding);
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
