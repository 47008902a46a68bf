import { statSync } from 'node:fs';
import { BadFile, type Entry } from '@grantlog/user-files';
import { entriesOf, entryOf, placeIn } from './entries.ts';
import type { Format } from './formats/format.ts';
import { openSource, type Source, type SourceOptions } from './reading/source.ts';

export interface UserFile {
  title: string;
  format: Format | undefined;
  realm: string | undefined;
  /** In bytes. A pipe has none. */
  size: number | undefined;
  position(): number;
  /** Can be read once. */
  entries(): AsyncIterable<Entry>;
}

async function firstLook(path: string, options: SourceOptions): Promise<Source> {
  // A regular file is opened again for the import, and is noted then.
  const unnoted = { ...options, note: () => undefined };
  const isRegular = path !== '-' && statSync(path, { throwIfNoEntry: false })?.isFile();
  const source = await openSource(path, isRegular ? unnoted : options);
  if (isRegular) source.close();
  for (const record of source.sample) entryOf(path, record, source, unnoted);
  return source;
}

async function survey(path: string, options: SourceOptions): Promise<UserFile> {
  const first = await firstLook(path, options);
  const { title, format, size, sample } = first;
  // There may be thousands of files, so only a pipe is kept open.
  let source = size === undefined ? first : undefined;
  let ended = false;
  return {
    title,
    format,
    size,
    realm: sample.flatMap((record) => ('fields' in record && record.realm) || [])[0],
    position: () => (ended ? (size ?? 0) : (source?.position() ?? 0)),
    async *entries() {
      yield* entriesOf(path, async () => (source ??= await openSource(path, options)), options);
      source = undefined;
      ended = true;
    },
  };
}

/** Looks at the start of every file, so that most mistakes are found before any user is sent. */
export async function surveyFiles(paths: string[], options: SourceOptions): Promise<UserFile[]> {
  if (paths.indexOf('-') !== paths.lastIndexOf('-'))
    throw new Error('Name standard input only once');
  const files: UserFile[] = [];
  for (const path of paths) {
    const file = await survey(path, options).catch((cause: unknown) => {
      if (!(cause instanceof BadFile)) throw cause;
      throw new Error(`${placeIn(path, cause)}: ${cause.message}. Nothing was imported`, { cause });
    });
    files.push(file);
  }
  // Keycloak exports its own administrators too, unless it is given a realm.
  const realms = [...new Set(files.flatMap(({ realm }) => realm ?? []))];
  if (realms.length > 1 && options.realm === undefined) {
    throw new Error(`The files are of the realms ${realms.join(', ')}. Choose one with --realm`);
  }
  return files;
}
