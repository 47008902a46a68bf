import type { Entry } from './entry.ts';
import { MARKS } from './formats/marks.ts';
import { plainUser, withoutIgnored, type PlainReading } from './formats/plain.ts';
import { findHeader } from './reading/csv-header.ts';
import { csvRecords, guardsEveryText } from './reading/csv-records.ts';
import { firebaseDelimiter } from './reading/firebase-csv.ts';
import { jsonLineRecords, jsonRecords } from './reading/json-records.ts';
import { refuseOtherFiles } from './reading/other-files.ts';
import { BadFile, BadRow, type FileRecord } from './reading/record.ts';
import { openText, syntaxOf } from './reading/syntax.ts';
import { refusingRepeats } from './repeats.ts';

const CHUNK_BYTES = 64 * 1024;
const FOREIGN = 'it is an export of Keycloak, Auth0 or Firebase. Use grantlog users import';

interface Options extends PlainReading {
  encoding?: string | undefined;
}

async function* chunksOf(file: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    const chunk = new Uint8Array(await file.slice(at, at + CHUNK_BYTES).arrayBuffer());
    if (at === 0) refuseOtherFiles(chunk);
    if (at === 0 && chunk[0] === 0x1f && chunk[1] === 0x8b) {
      throw new BadFile('it is compressed. Unpack it first');
    }
    yield chunk;
  }
}

async function recordsOf(file: Blob, options: Options): Promise<AsyncIterable<FileRecord>> {
  const { columns, note, encoding } = options;
  const { text, lines } = await openText(chunksOf(file), encoding);
  const syntax = syntaxOf(lines);
  if (syntax !== 'csv') return (syntax === 'json' ? jsonRecords : jsonLineRecords)(text, undefined);
  if (firebaseDelimiter(lines)) throw new BadFile(FOREIGN);
  const header = findHeader(lines, columns);
  if (guardsEveryText(header, columns)) throw new BadFile(FOREIGN);
  return csvRecords(text, { header, columns, allGuarded: false, note });
}

function entryOf(record: FileRecord, options: Options): Entry {
  const place = `line ${record.line}${record.ordinal ? ` (user ${record.ordinal})` : ''}`;
  if ('problem' in record) return { place, problem: record.problem };
  const fields = withoutIgnored(record.fields, options);
  // Read as a plain user, they would lose their password or their place in the source's rules.
  if (record.realm !== undefined || Object.values(MARKS).some((marks) => marks(fields))) {
    throw new BadFile(FOREIGN, record.line);
  }
  try {
    return { place, user: plainUser(fields, options), foreign: false };
  } catch (error) {
    if (error instanceof BadRow) return { place, problem: error.message };
    throw error;
  }
}

/** The rows of a CSV, JSON or JSON Lines file. Another server's export is a `BadFile`. */
export function plainEntries(file: Blob, options: Options): AsyncIterable<Entry> {
  async function* entries(): AsyncGenerator<Entry> {
    for await (const record of await recordsOf(file, options)) yield entryOf(record, options);
  }
  return refusingRepeats(entries(), new Map<string, string>());
}
