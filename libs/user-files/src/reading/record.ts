/** The longest row, in characters. */
export const MAX_ROW_LENGTH = 128 * 1024;
export const ROW_TOO_LONG = 'the row is longer than 131,072 characters';

/** What a file says about one user, under the file's own names. */
export type Fields = Record<string, unknown>;

export interface Place {
  line: number;
  /** The user's number in a JSON document, which may be all on one line. */
  ordinal?: number | undefined;
}

export type FileRecord = Place & ({ fields: Fields; realm?: string } | { problem: string });

/** One row cannot be imported. The others can. */
export class BadRow extends Error {
  override readonly name = 'BadRow';
}

/** A file cannot be read beyond this point. */
export class BadFile extends Error {
  override readonly name = 'BadFile';
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}
