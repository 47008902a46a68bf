import { MAX_GROUPS, nameKey } from '@grantlog/accounts';
import {
  createNotes,
  parseColumns,
  refusingRepeats,
  type Entry,
  type Note,
  type Notes,
  type UserRow,
} from '@grantlog/user-files';
import { surveyFiles, type UserFile } from './files.ts';
import { firebaseParameters, type FirebaseOptions } from './formats/firebase-parameters.ts';
import { mergedEntries } from './merge.ts';
import type { SourceOptions } from './reading/source.ts';
import { scratchMap } from './scratch.ts';

export interface ReadOptions
  extends FirebaseOptions, Pick<SourceOptions, 'format' | 'encoding' | 'realm' | 'listSeparator'> {
  column?: string[] | undefined;
  ignore?: string[] | undefined;
}

export interface UsersRead {
  files: UserFile[];
  entries: AsyncIterable<Entry>;
  /** Complete once the entries have been read. */
  notes: Notes;
  /** How many entries have been read so far. */
  count(): number;
}

function knownEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new Error(`--encoding ${label} is unknown. Give one such as windows-1252 or gbk`);
  }
}

/** Notes what will be different for a user, though the row is good. */
function surpriseNoter(note: Note): (user: UserRow) => void {
  const spellings = new Map<string, string>();
  return ({ id, password, passwordHash, groups = [] }) => {
    if (!id) note('noId');
    if (!password && !passwordHash) note('noPassword');
    for (const name of groups) {
      const key = nameKey(name);
      const first = spellings.get(key);
      if (first === undefined && spellings.size < MAX_GROUPS) spellings.set(key, name);
      if (first !== undefined && first !== name) note('sameGroup', name);
    }
  };
}

/** All of an import that needs no server. */
export async function readUsers(paths: string[], options: ReadOptions): Promise<UsersRead> {
  const notes = createNotes();
  const { format, realm, listSeparator, encoding, column = [], ignore = [] } = options;
  const files = await surveyFiles(paths, {
    format,
    realm,
    listSeparator,
    encoding: encoding && knownEncoding(encoding),
    columns: parseColumns(column, ignore),
    firebase: await firebaseParameters(options),
    note: notes.note,
  });
  const noteSurprises = surpriseNoter(notes.note);
  let count = 0;
  async function* entries(): AsyncGenerator<Entry> {
    for await (const entry of refusingRepeats(mergedEntries(files, notes.note), scratchMap())) {
      count++;
      if ('user' in entry) noteSurprises(entry.user);
      yield entry;
    }
  }
  return { files, entries: entries(), notes, count: () => count };
}
