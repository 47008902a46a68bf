import {
  BadFile,
  BadRow,
  plainUser,
  withoutIgnored,
  type Entry,
  type FileRecord,
  type Place,
  type UserRow,
} from '@grantlog/user-files';
import { auth0, auth0Import } from './formats/auth0.ts';
import { markedFormat, type Source, type SourceOptions } from './reading/source.ts';

export function placeIn(path: string, { line, ordinal }: Partial<Place> = {}): string {
  const file = path === '-' ? 'stdin' : path;
  return `${file}${line ? `:${line}` : ''}${ordinal ? ` (user ${ordinal})` : ''}`;
}

function userOf(
  record: FileRecord,
  { format }: Source,
  options: SourceOptions,
): UserRow | undefined {
  if ('problem' in record) throw new BadRow(record.problem);
  const { realm } = record;
  if (realm !== undefined && realm !== (options.realm ?? realm)) {
    return void options.note('otherRealm', realm);
  }
  const fields = withoutIgnored(record.fields, options);
  if (format) {
    const translated = format.translate(fields, options);
    return translated && plainUser(translated, options);
  }
  if (options.format !== 'grantlog') {
    const marked = markedFormat({ ...record, fields });
    // A whole id needs no translation.
    if (marked && (marked !== auth0 || auth0Import.marks(fields)))
      throw new BadRow(`only this row looks like ${marked.title}. Give --format`);
    // These are also the names in a file for Auth0's bulk import.
    const isBare = typeof fields.user_id === 'string' && !fields.user_id.includes('|');
    if (isBare && 'email_verified' in fields) options.note('bareUserId');
  }
  return plainUser(fields, options);
}

/** What a record comes to. Nothing, if it is left out on purpose. */
export function entryOf(
  path: string,
  record: FileRecord,
  source: Source,
  options: SourceOptions,
): Entry | undefined {
  const place = placeIn(path, record);
  try {
    const user = userOf(record, source, options);
    return user && { place, user, foreign: source.format !== undefined };
  } catch (error) {
    if (error instanceof BadRow) return { place, problem: error.message };
    throw error;
  }
}

/** The entries of a file, which is closed after the last. */
export async function* entriesOf(
  path: string,
  open: () => Promise<Source>,
  options: SourceOptions,
): AsyncGenerator<Entry> {
  let source: Source | undefined;
  try {
    source = await open();
    let firstRealm: string | undefined;
    for await (const record of source.records) {
      const realm = 'fields' in record && options.realm === undefined ? record.realm : undefined;
      if (realm !== undefined && realm !== (firstRealm ??= realm)) {
        throw new BadFile('a second realm begins. Choose one with --realm', record.line);
      }
      const entry = entryOf(path, record, source, options);
      if (entry) yield entry;
    }
  } catch (error) {
    if (!(error instanceof BadFile)) throw error;
    const problem = `${error.message}. The rest of the file was not read`;
    yield { place: placeIn(path, error), problem, endsFile: true };
  } finally {
    source?.close();
  }
}
