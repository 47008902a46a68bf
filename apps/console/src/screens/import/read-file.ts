import { BadFile, createNotes, parseColumns, plainEntries, type Entry } from '@grantlog/user-files';
import { counted } from '../../display/durations.ts';

// The rows are held in the tab's memory.
export const MAX_MEGABYTES = 10;
export const MAX_ROWS = 50_000;

/** Each is named after its flag of `grantlog users import`, which the reader's messages cite. */
export interface ReadOptions {
  column: string[];
  ignore: string[];
  encoding: string;
  listSeparator: string;
}

export interface Rows {
  entries: Entry[];
  /** What was left out or changed. */
  notes: string[];
}

async function rowsOf(file: Blob, options: ReadOptions): Promise<Rows> {
  if (file.size > MAX_MEGABYTES * 2 ** 20) {
    throw new BadFile(`it is larger than ${MAX_MEGABYTES} MB. Use grantlog users import`);
  }
  const { note, lines } = createNotes();
  const entries: Entry[] = [];
  for await (const entry of plainEntries(file, {
    note,
    columns: parseColumns(options.column, options.ignore),
    encoding: options.encoding || undefined,
    listSeparator: options.listSeparator || undefined,
  })) {
    if (entries.push(entry) > MAX_ROWS) {
      throw new BadFile(`it has more than ${counted(MAX_ROWS, 'row')}. Use grantlog users import`);
    }
    if ('user' in entry && !entry.user.id) note('noId');
    if ('user' in entry && !entry.user.password && !entry.user.passwordHash) note('noPassword');
  }
  if (entries.length === 0) throw new BadFile('it holds no user');
  return { entries, notes: lines() };
}

/** All of a file, or why it cannot be read to its end. */
export async function readFile(
  file: Blob,
  options: ReadOptions,
): Promise<Rows | { problem: string }> {
  try {
    return await rowsOf(file, options);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const line = error instanceof BadFile && error.line;
    return { problem: line ? `Line ${line}: ${message}` : message };
  }
}
