import type { Fields, PlainReading } from '@grantlog/user-files';
import type { FirebaseParameters } from './firebase-parameters.ts';

/** What the options say about reading a user. */
export interface Reading extends PlainReading {
  firebase?: FirebaseParameters | undefined;
}

/** The export of another server. */
export interface Format {
  /** As the summary names it. */
  title: string;
  /** Whether a user has fields that only this format has. */
  marks(fields: Fields): boolean;
  /** The user under names that `plainUser` knows, or nothing for an account that is no person. */
  translate(fields: Fields, reading: Reading): Fields | undefined;
}
